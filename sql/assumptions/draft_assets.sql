-- The whole assets table, if any of it is assumed: a new one replaces all of the old.
SELECT system, asset, observed_from, observed_to, nullif(duty_cycle, 1) AS duty_cycle, in_service_on
FROM core.assets
WHERE system = $system AND system IN (SELECT system FROM core.assumed_assets)
ORDER BY asset, observed_from;
