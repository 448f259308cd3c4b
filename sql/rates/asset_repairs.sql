-- One row for each observation period, in energised hours, with the repairs of its asset.
-- Reads: core.assumed_assets, logged_hours, observed_hours, span_hours, spans
-- Makes: timed_repairs

-- One row for each instant with a repair. A period that was taken from the log ends on records, so
-- those of its first and last day are no evidence of when repairs come.
CREATE OR REPLACE TEMP VIEW timed_repairs AS
WITH assumed AS (
    SELECT unpadded(asset) AS asset_name FROM core.assumed_assets WHERE system = getvariable('system')
)

SELECT asset_key, hours, repairs, closes_hours
FROM logged_hours
JOIN span_hours USING (span)
WHERE repairs > 0
    AND hours > 0
    AND closes_hours > opens_hours
    AND (asset_name NOT IN (FROM assumed) OR date::DATE > opens::DATE AND date::DATE < closes::DATE);

WITH tallies AS (
    SELECT
        asset_key,
        sum(repairs)::BIGINT AS repairs,
        ordered_sum(repairs * hours) AS hours_sum,
        ordered_sum(repairs * ln(hours)) AS log_hours_sum
    FROM timed_repairs
    GROUP BY asset_key
)

SELECT
    asset_key,
    min(asset) OVER (PARTITION BY asset_key) AS asset,
    coalesce(repairs, 0) AS repairs,
    hours_sum,
    log_hours_sum,
    opens_hours,
    closes_hours
FROM observed_hours
JOIN (SELECT span, asset_key, asset FROM spans) USING (span)
LEFT JOIN tallies USING (asset_key)
WHERE closes_hours > opens_hours
ORDER BY asset_key, opens_hours;
