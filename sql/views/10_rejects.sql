-- One row for each fault in a file in force.
CREATE OR REPLACE VIEW core.rejects AS
SELECT
    files.file,
    loaded_rejects.row_number AS "row",
    loaded_rejects.column_name AS "column",
    loaded_rejects.value,
    loaded_rejects.reason,
    loaded_rejects.remedy,
    files.table_name,
    files.file_id
FROM core.loaded_rejects
JOIN core.files USING (file_id)
SEMI JOIN core.active_files USING (file_id);
