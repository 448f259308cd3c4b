-- What makes two rows the same record. Down time is often filled in later, so it is left out.
CREATE OR REPLACE TEMP VIEW record_keys AS
SELECT
    file_id,
    row_number,
    date AS day,
    (
        system, asset, niin, date, action, quantity, severity, position, serial, meter_hours, job_id
    ) AS record,
    downtime_hours IS NOT NULL AS is_complete,
    NULL::VARCHAR AS outcome
FROM core.loaded_events;
