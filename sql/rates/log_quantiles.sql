-- The dates that divide the log into about these shares, from one event in $stride.
SELECT approx_quantile(date, $shares::FLOAT[])
FROM core.events
WHERE system = getvariable('system') AND hash(file_id, row_number) % $stride = 0;
