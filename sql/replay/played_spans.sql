-- One row for each unbroken span in which an asset was observed. Without an assets table, an asset
-- is observed for as long as it has installations. Returns their first and last instants.
CREATE OR REPLACE TEMP TABLE played_spans AS
SELECT span, asset_key, asset_name, asset, date_trunc('day', opens) AS opens, events_before AS closes
FROM spans
UNION ALL
SELECT
    NULL, NULL, unpadded(asset), min(asset), date_trunc('day', min(installed_on)),
    date_trunc('day', least(max(coalesce(failed_on, removed_on, 'infinity')), getvariable('cut'))) + INTERVAL 1 DAY
FROM core.installations
WHERE system = getvariable('system') AND asset IS NOT NULL AND NOT EXISTS (FROM spans)
GROUP BY unpadded(asset);

SELECT min(opens) AS opens, max(closes) AS closes FROM played_spans;
