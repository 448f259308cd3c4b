-- What makes two rows the same record. A stay that was open in one export may be closed in the
-- next, so where the copy is known its end is left out.
CREATE OR REPLACE TEMP VIEW record_keys AS
SELECT
    file_id,
    row_number,
    installed_on AS day,
    (
        system, niin, installed_on, serial, asset, position,
        CASE WHEN serial IS NULL AND position IS NULL THEN (removed_on, failed, failed_on) END
    ) AS record
FROM core.loaded_installations;
