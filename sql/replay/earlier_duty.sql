-- One row for each asset in the evidence just gathered: the share of the time for which it ran,
-- and how its meter's hours compare with those of its duty cycle.
WITH ran AS (
    SELECT asset_name, ordered_sum(closes_hours - opens_hours) AS hours
    FROM observed_hours
    JOIN (SELECT span, asset_name FROM spans) USING (span)
    GROUP BY asset_name
)

SELECT
    asset_name,
    min(hours) / ordered_sum(hours_between(opens, closes)) AS earlier_duty,
    min(hours) / nullif(ordered_sum(hours_between(opens, closes) * duty_cycle), 0) AS pace
FROM duty_cycles
JOIN ran USING (asset_name)
GROUP BY asset_name
ORDER BY asset_name;
