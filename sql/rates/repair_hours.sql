-- One row for each asset and age, in energised hours, at which it was repaired. In a long log the
-- ages are rounded up to steps, which a curve does not show.
-- Reads: timed_repairs

SELECT
    asset_key,
    if($step_hours > 0, least(ceil(hours / $step_hours) * $step_hours, closes_hours), hours) AS hours,
    sum(repairs)::DOUBLE AS repairs
FROM timed_repairs
GROUP BY 1, 2
ORDER BY ALL;
