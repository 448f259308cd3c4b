-- One row for each NIIN that plans may give one Weibull life, although a lognormal leaves that
-- with no support: an AIC that is 10 higher (Burnham and Anderson).
-- Reads: out.lives, out.rates, core.placements

SELECT niin
FROM out.lives
JOIN out.rates USING (system, niin)
WHERE system = $system AND pattern <> 'constant' AND weibull_modes IS NULL AND weibull_aic > lognormal_aic + 10
    AND (NOT $modelled_only OR niin IN (SELECT niin FROM core.placements WHERE system = $system AND is_modelled))
ORDER BY niin;
