-- What makes two rows the same record. Rows that differ over one period are settled in the fit.
CREATE OR REPLACE TEMP VIEW record_keys AS
SELECT
    file_id,
    row_number,
    0 AS day,
    (
        system, niin, start_date, end_date, energized_hours, critical_failures,
        noncritical_failures, total_failures, mtbf_hours
    ) AS record,
    true AS is_complete,
    NULL::VARCHAR AS outcome
FROM core.loaded_failure_metrics;
