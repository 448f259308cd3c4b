-- What makes two rows the same record. A stay that was open in one export may be closed in the
-- next. Its end tells it from other stays only where the copy is not known.
CREATE OR REPLACE TEMP VIEW record_keys AS
SELECT
    file_id,
    row_number,
    installed_on AS day,
    (system, niin, installed_on, serial, asset, position) AS record,
    coalesce(removed_on, failed_on) IS NOT NULL AS is_complete,
    CASE
        WHEN is_complete AND serial IS NULL AND position IS NULL
            THEN (removed_on, failed, failed_on)::VARCHAR
    END AS outcome
FROM core.loaded_installations;
