-- One row for each NIIN that plans may give one Weibull life, although its records contradict that.
-- Either a lognormal's AIC is 10 lower (Burnham and Anderson), or the Kaplan-Meier curve strays
-- from the Weibull by 2 points and by 2.5 times its 90% band, which is 4 standard errors.
-- Reads: out.lives, out.rates, out.kaplan_meier, core.placements

WITH planned AS (
    SELECT system, niin, shape, scale_hours, weibull_aic > lognormal_aic + 10 AS is_lognormal
    FROM out.lives
    JOIN out.rates USING (system, niin)
    WHERE system = $system AND pattern <> 'constant' AND weibull_modes IS NULL
        AND NOT ($keeps_bursts AND pattern = 'infant_mortality' AND coalesce(bursts < jobs, false))
        AND (NOT $modelled_only OR niin IN (SELECT niin FROM core.placements WHERE system = $system AND is_modelled))
),

steps AS (
    SELECT
        niin, age_hours, survival, survival_low, survival_high,
        pow(age_hours / scale_hours, shape) AS hazard
    FROM planned
    JOIN out.kaplan_meier USING (system, niin)
    WHERE survival > 0 AND survival < 1 AND survival_low IS NOT NULL
),

-- Lives that enter late say nothing of the time before, so both curves start at the first step.
-- Failures that share an age may have come at any time since the step before.
compared AS (
    SELECT
        *,
        first(survival) OVER by_age * exp(first(hazard) OVER by_age - hazard) AS fitted,
        lag(survival) OVER by_age AS survival_before
    FROM steps
    WINDOW by_age AS (PARTITION BY niin ORDER BY age_hours)
)

SELECT niin FROM planned WHERE is_lognormal
UNION
SELECT niin
FROM compared
WHERE survival - fitted > greatest(0.02, 2.5 * (survival - survival_low))
    OR fitted - survival_before > greatest(0.02, 2.5 * (survival_high - survival))
ORDER BY niin;
