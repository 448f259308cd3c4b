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

COMMENT ON COLUMN core.rejects.file IS 'The file, with its sheet';
COMMENT ON COLUMN core.rejects."row" IS 'The row, as a spreadsheet numbers it';
COMMENT ON COLUMN core.rejects."column" IS 'The file''s own header for the faulty cell';
COMMENT ON COLUMN core.rejects.value IS 'What the cell holds';
COMMENT ON COLUMN core.rejects.reason IS 'What is wrong with it';
COMMENT ON COLUMN core.rejects.remedy IS 'How to correct it';
COMMENT ON COLUMN core.rejects.table_name IS 'The input table';
