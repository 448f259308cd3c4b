-- One row for each NIIN with records or a given MTBF. Of several sources it takes the most
-- detailed, so that no failure counts twice.
WITH observed AS (
    SELECT *
    FROM evidence
    WHERE exposure_hours > 0
    QUALIFY row_number() OVER (PARTITION BY niin ORDER BY rank) = 1
),

-- Several MTBFs are averaged as rates, by the days that each covers.
given AS (
    SELECT
        niin,
        if(count(*) = 1, min(mtbf_hours), sum(days) / sum(days / mtbf_hours)) AS given_mtbf_hours,
        sum(prior_weight_failures) AS prior_weight_failures
    FROM (SELECT *, coalesce(end_date - start_date + 1, 1) AS days FROM periods WHERE kind = 'mtbf')
    GROUP BY niin
),

modelled AS (SELECT DISTINCT niin FROM core.placements WHERE system = $system AND is_modelled)

SELECT
    niin,
    coalesce(source, 'failure_metrics') AS source,
    failures,
    exposure_hours,
    given_mtbf_hours,
    prior_weight_failures,
    niin IN (FROM modelled) OR NOT EXISTS (FROM modelled) AS is_modelled
FROM observed
FULL JOIN given USING (niin)
ORDER BY niin;
