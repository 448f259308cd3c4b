-- One row for each NIIN whose rate comes from dated records, and how they can be played: on each
-- asset, or for the whole fleet from installations or from reporting periods.
WITH observed AS (SELECT DISTINCT unpadded(asset) AS asset_name FROM core.assets WHERE system = $system),

on_assets AS (
    SELECT niin
    FROM core.installations
    WHERE system = $system
    GROUP BY niin
    HAVING bool_or(
        if(EXISTS (FROM observed), unpadded(asset) IN (FROM observed), asset IS NOT NULL)
    ) AND count(asset) >= 0.95 * count(*)
)

SELECT
    niin,
    if(source = 'events' OR (source = 'installations' AND niin IN (FROM on_assets)), 'assets', source) AS basis,
    failures
FROM best_evidence
WHERE source IN ('events', 'installations') OR (
    source = 'failure_metrics'
    AND niin IN (SELECT niin FROM reporting_periods WHERE kind = 'counts' AND start_date <= end_date)
)
ORDER BY niin;
