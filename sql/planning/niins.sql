-- One row for each modelled NIIN: its pool, its rate, its price and the stock on hand.
-- The rows of the parts list in the frame unfitted_rows are left out.
WITH pools AS (
    SELECT
        niin,
        sum(installed_copies)::BIGINT AS installed,
        sum(required_copies)::BIGINT AS required,
        sum(operating_copies)::BIGINT AS operating
    FROM core.placements
    ANTI JOIN unfitted_rows USING (placement_id)
    WHERE system = $system AND is_modelled
    GROUP BY niin
),

former AS (
    SELECT current_niin AS niin, list(niin ORDER BY niin) AS former_niins
    FROM core.successors
    WHERE system = $system
    GROUP BY current_niin
),

shelf AS (SELECT niin, sum(on_hand)::BIGINT AS on_hand FROM core.stock WHERE system = $system GROUP BY niin)

SELECT
    pools.*,
    catalogue.* EXCLUDE (system, niin),
    coalesce(shelf.on_hand, 0) AS on_hand,
    former.former_niins,
    rates.source,
    rates.failures,
    rates.exposure_hours,
    rates.mdbcf_days,
    rates.mdbcf_low_days,
    rates.mdbcf_high_days,
    rates.point_rate_per_hour,
    rates.predictive_rate_per_hour,
    rates.predictive_shape,
    rates.jobs,
    rates.bursts,
    rates.job_sizes,
    rates.mean_job_units,
    rates.large_job_units,
    rates.forecast,
    rates.weibull_shape,
    rates.weibull_scale_hours,
    rates.weibull_modes,
    rates.life_pattern
FROM pools
JOIN (FROM core.catalogue WHERE system = $system) AS catalogue USING (niin)
LEFT JOIN shelf USING (niin)
LEFT JOIN former USING (niin)
LEFT JOIN out.rates ON rates.system = $system AND rates.niin = pools.niin
ORDER BY pools.niin;
