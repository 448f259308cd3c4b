-- Rows set aside at loading belong in the account of data quality too.
INSERT INTO findings
SELECT DISTINCT 'rejected_row', NULL, file_id, row_number
FROM core.loaded_rejects
SEMI JOIN (FROM core.active_files WHERE system = getvariable('system')) USING (file_id);
