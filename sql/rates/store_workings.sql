-- Stores the reporting periods used and the findings, for tracing a rate to its rows.
-- Reads: described_findings, findings, reporting_periods
-- Changes: out.findings, out.periods

INSERT INTO out.periods
SELECT
    system, niin, start_date, end_date,
    if(kind = 'counts', failures, NULL),
    if(kind = 'counts', energized_hours, NULL),
    if(kind = 'mtbf', mtbf_hours, NULL),
    prior_weight_failures, file_id, row_number
FROM reporting_periods
ORDER BY niin, start_date;

INSERT INTO out.findings SELECT getvariable('system'), * FROM findings;

INSERT INTO out.findings
SELECT getvariable('system'), finding, NULL, file_id, row_number FROM described_findings;
