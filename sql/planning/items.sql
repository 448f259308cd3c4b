-- One row for each NIIN that a system's parts list names or that it has in stock.
WITH listed AS (SELECT DISTINCT niin FROM core.placements WHERE system = $system),

shelf AS (SELECT niin, sum(on_hand)::BIGINT AS on_hand FROM core.stock WHERE system = $system GROUP BY niin)

SELECT niin, nomenclature, listed.niin IS NOT NULL AS is_listed, coalesce(on_hand, 0) AS on_hand
FROM listed
FULL JOIN shelf USING (niin)
LEFT JOIN (SELECT niin, nomenclature FROM core.catalogue WHERE system = $system) USING (niin)
ORDER BY niin;
