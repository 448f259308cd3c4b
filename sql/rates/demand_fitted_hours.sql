-- One row for each fitment, asset and period of the frame demand_periods: the hours of its units.
-- Reads: demand_assets, duty_clock, fitted_periods, meter_clock

WITH edges AS (
    SELECT
        fitment, asset_key, asset_number, period,
        unnest([greatest(fitted.opens, starts), least(fitted.closes, ends)]) AS instant,
        unnest([-operating, operating]) AS units
    FROM fitted_periods AS fitted
    JOIN demand_assets USING (asset_key)
    JOIN demand_periods ON starts < fitted.closes AND ends > fitted.opens
)

SELECT fitment, asset_number AS asset, period, ordered_sum(units * hours) AS hours
FROM with_hours(edges)
GROUP BY ALL
HAVING ordered_sum(units * hours) > 1e-6
ORDER BY ALL;
