-- The dates that divide the log into these shares.
-- Reads: core.events

SELECT approx_quantile(date, $shares::FLOAT[]) FROM core.events WHERE system = getvariable('system');
