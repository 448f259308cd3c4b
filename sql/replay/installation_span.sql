-- The first and last instants that the installations cover.
SELECT date_trunc('day', min(installed_on)) AS opens, date_trunc('day', max(ended_on)) + INTERVAL 1 DAY AS closes
FROM timed_installations;
