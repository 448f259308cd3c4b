-- One row for each observed asset: its energised hours, and the days on which the log names it.
-- Reads: logged_hours, observation_periods, span_hours, spans

WITH tallies AS (
    SELECT asset_key, count(DISTINCT date::DATE) AS record_days
    FROM logged_hours
    JOIN spans USING (span)
    GROUP BY asset_key
),

hours AS (
    SELECT asset_key, min(asset) AS asset, ordered_sum(closes_hours - opens_hours) AS hours
    FROM span_hours
    GROUP BY asset_key
),

first_rows AS (
    SELECT asset_key, arg_min(file_id, opens) AS file_id, arg_min(row_number, opens) AS row_number
    FROM observation_periods
    GROUP BY asset_key
)

SELECT hours.*, coalesce(record_days, 0) AS record_days, file_id, row_number
FROM hours
JOIN first_rows USING (asset_key)
LEFT JOIN tallies USING (asset_key)
ORDER BY asset_key;
