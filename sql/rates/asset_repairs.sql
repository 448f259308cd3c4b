-- One row for each asset with repairs, and each of its observation periods, in energised hours.
-- Reads: logged_hours, observed_hours, spans

WITH tallies AS (
    SELECT
        asset_key,
        min(asset) AS asset,
        sum(repairs)::BIGINT AS repairs,
        ordered_sum(repairs * hours) AS hours_sum,
        ordered_sum(repairs * ln(hours)) AS log_hours_sum
    FROM logged_hours
    JOIN spans USING (span)
    WHERE repairs > 0 AND hours > 0
    GROUP BY asset_key
)

SELECT dense_rank() OVER (ORDER BY asset_key) - 1 AS number, tallies.*, opens_hours, closes_hours
FROM observed_hours
JOIN (SELECT span, asset_key FROM spans) USING (span)
JOIN tallies USING (asset_key)
WHERE closes_hours > opens_hours
ORDER BY number, opens_hours;
