-- One row for each asset and each period of the frame demand_periods in which it ran.
-- Reads: demand_assets, duty_clock, meter_clock, observation_periods

WITH overlaps_of AS (
    SELECT
        asset_key,
        asset_number,
        period,
        greatest(observed.opens, starts) AS opens,
        least(observed.closes, ends) AS closes
    FROM observation_periods AS observed
    JOIN demand_assets USING (asset_key)
    JOIN demand_periods ON starts < observed.closes AND ends > observed.opens
),

edges AS (
    SELECT asset_key, asset_number, period, unnest([opens, closes]) AS instant, unnest([-1, 1]) AS sign
    FROM overlaps_of
)

SELECT asset_number AS asset, period, ordered_sum(sign * hours) AS hours
FROM with_hours(edges)
GROUP BY ALL
HAVING ordered_sum(sign * hours) > 1e-6
ORDER BY ALL;
