-- One row for each NIIN that is in the frame fitted_rates or in the parts list.
WITH listed AS (
    SELECT niin, max(repair_hours) AS repair_hours FROM core.parts WHERE system = $system GROUP BY niin
)

SELECT
    niin,
    repair_hours,
    failures,
    coalesce(failures / nullif(jobs, 0), 1) AS units_per_job,
    point_rate_per_hour AS point,
    predictive_rate_per_hour AS predictive
FROM listed
FULL JOIN fitted_rates USING (niin)
ORDER BY niin;
