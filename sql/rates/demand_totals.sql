-- One row for each dated reporting period of the NIINs in the frame fitted_parts. A NIIN needs
-- two of them to show anything of its jobs.
-- Reads: reporting_periods

SELECT
    part,
    start_date + ((end_date - start_date) // 2)::INTEGER AS midpoint,
    failures AS units,
    energized_hours AS hours
FROM reporting_periods
JOIN fitted_parts USING (niin)
WHERE source = 'failure_metrics' AND kind = 'counts' AND start_date IS NOT NULL AND end_date IS NOT NULL
QUALIFY count(*) OVER (PARTITION BY niin) > 1
ORDER BY part, start_date;
