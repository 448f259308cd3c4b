INSERT INTO out.periods
SELECT
    system, niin, start_date, end_date,
    if(kind = 'counts', failures, NULL),
    if(kind = 'counts', energized_hours, NULL),
    if(kind = 'mtbf', mtbf_hours, NULL),
    prior_weight_failures, file_id, row_number
FROM periods
ORDER BY niin, start_date;

INSERT INTO out.findings SELECT getvariable('system'), * FROM findings;
