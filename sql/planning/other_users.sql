-- One row for each other system and each NIIN that it models, of which it has no stock of its own.
-- With $any_stock its stock does not matter.
SELECT DISTINCT system, niin
FROM core.placements
ANTI JOIN (FROM core.stock WHERE on_hand > 0 AND NOT $any_stock) USING (system, niin)
WHERE system <> $system AND is_modelled AND is_fitted;
