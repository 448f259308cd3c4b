-- Adds the rows set aside at loading to the findings.
-- Reads: core.active_files, core.loaded_rejects
-- Changes: findings

INSERT INTO findings
SELECT DISTINCT 'rejected_row', NULL, file_id, row_number
FROM core.loaded_rejects
SEMI JOIN (FROM core.active_files WHERE system = getvariable('system')) USING (file_id);
