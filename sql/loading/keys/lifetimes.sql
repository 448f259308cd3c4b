-- What makes two rows the same record.
CREATE OR REPLACE TEMP VIEW record_keys AS
SELECT
    file_id,
    row_number,
    0 AS day,
    (system, niin, age_hours, failed, entry_age_hours, count) AS record,
    true AS is_complete,
    NULL::VARCHAR AS outcome
FROM core.loaded_lifetimes;
