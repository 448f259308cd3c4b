-- One row for each NIIN with records or a given MTBF. Several MTBFs are averaged as rates, by
-- the days that each covers.
-- Reads: best_evidence, core.placements, reporting_periods

WITH given AS (
    SELECT
        niin,
        if(count(*) = 1, min(mtbf_hours), sum(days) / ordered_sum(days / mtbf_hours)) AS given_mtbf_hours,
        ordered_sum(prior_weight_failures) AS prior_weight_failures
    FROM (SELECT *, coalesce(end_date - start_date + 1, 1) AS days FROM reporting_periods WHERE kind = 'mtbf')
    GROUP BY niin
),

modelled AS (SELECT DISTINCT niin FROM core.placements WHERE system = getvariable('system') AND is_modelled)

SELECT
    niin,
    coalesce(source, 'failure_metrics') AS source,
    failures,
    exposure_hours,
    given_mtbf_hours,
    prior_weight_failures,
    niin IN (FROM modelled) OR NOT EXISTS (FROM modelled) AS is_modelled
FROM best_evidence
FULL JOIN given USING (niin)
ORDER BY niin;
