-- One row for each input table that the system has.
-- Reads: core.active_files, core.files

SELECT DISTINCT table_name FROM core.files JOIN core.active_files USING (file_id) WHERE system = $system;
