-- One row for each period and each asset that was observed throughout it. `duty` is the share of
-- the period for which the asset ran, and `given_duty` what the assets table says of that.
CREATE OR REPLACE TEMP TABLE played_windows AS
SELECT
    (row_number() OVER (ORDER BY period, asset_name) - 1) AS window_id,
    period, starts, ends, span, asset_key, asset_name, asset
FROM played_spans
JOIN replay_periods ON starts >= opens AND observed_until <= closes;

WITH edges AS (
    SELECT window_id, asset_key, unnest([starts, ends]) AS instant FROM played_windows WHERE span IS NOT NULL
),

ran AS (
    SELECT window_id, (max(hours) - min(hours)) / hours_between(min(instant), max(instant)) AS duty
    FROM with_hours(edges)
    GROUP BY window_id
),

given AS (
    SELECT
        window_id,
        weighted_avg(given_duty_cycle, hours_between(greatest(starts, opens), least(ends, closes))) AS given_duty
    FROM played_windows
    JOIN observation_periods USING (asset_key)
    WHERE opens < ends AND closes > starts
    GROUP BY window_id
)

SELECT window_id, period, asset, asset_name, coalesce(duty, 1) AS duty, round(given_duty, 6) AS given_duty
FROM played_windows
LEFT JOIN ran USING (window_id)
LEFT JOIN given USING (window_id)
ORDER BY window_id;
