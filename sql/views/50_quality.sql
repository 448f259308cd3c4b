CREATE OR REPLACE VIEW rejected_rows AS
SELECT
    file, "row" AS row_number, "column" AS column_name, value, reason, remedy, table_name, file_id
FROM core.rejects;

COMMENT ON VIEW rejected_rows IS
    'One row for each fault in a row that was set aside, in the files in force.';
COMMENT ON COLUMN rejected_rows.file IS 'The file, with its sheet';
COMMENT ON COLUMN rejected_rows.row_number IS 'The row, as a spreadsheet numbers it';
COMMENT ON COLUMN rejected_rows.column_name IS 'The file''s own header for the faulty cell';
COMMENT ON COLUMN rejected_rows.value IS 'What the cell holds';
COMMENT ON COLUMN rejected_rows.reason IS 'What is wrong with it';
COMMENT ON COLUMN rejected_rows.remedy IS 'How to correct it';
COMMENT ON COLUMN rejected_rows.table_name IS 'The input table';
COMMENT ON COLUMN rejected_rows.file_id IS 'That version of the file';

CREATE OR REPLACE VIEW data_findings AS
SELECT system, finding, niin, file, row_number FROM out.findings LEFT JOIN core.files USING (file_id);

COMMENT ON VIEW data_findings IS
    'One row for each oddity that the latest fit found, and allowed for.';
COMMENT ON COLUMN data_findings.system IS 'The system';
COMMENT ON COLUMN data_findings.finding IS 'Its kind. The fit''s warnings say how each is treated';
COMMENT ON COLUMN data_findings.niin IS 'The NIIN, if it concerns one';
COMMENT ON COLUMN data_findings.file IS 'The file, if it concerns a row';
COMMENT ON COLUMN data_findings.row_number IS 'The row, as a spreadsheet numbers it';

CREATE OR REPLACE VIEW load_history AS
SELECT
    load_id, loaded_at, file, path, table_name, rows_loaded, rows_rejected,
    file_id IN (SELECT file_id FROM core.active_files) AS in_force,
    withdrawn_at,
    file_id
FROM core.files
JOIN core.loads USING (load_id);

COMMENT ON VIEW load_history IS
    'One row for each version of a file or sheet ever loaded.';
COMMENT ON COLUMN load_history.load_id IS 'The load that read it';
COMMENT ON COLUMN load_history.loaded_at IS 'When that was, in UTC';
COMMENT ON COLUMN load_history.file IS 'The file, with its sheet';
COMMENT ON COLUMN load_history.path IS 'Where it was read from';
COMMENT ON COLUMN load_history.table_name IS 'The input table';
COMMENT ON COLUMN load_history.rows_loaded IS 'Its good rows';
COMMENT ON COLUMN load_history.rows_rejected IS 'Its rows that were set aside';
COMMENT ON COLUMN load_history.in_force IS 'Whether any of it counts now';
COMMENT ON COLUMN load_history.withdrawn_at IS 'When its load was withdrawn, if it was';
COMMENT ON COLUMN load_history.file_id IS 'That version of the file';
