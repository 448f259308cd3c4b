SELECT DISTINCT table_name FROM core.files JOIN core.active_files USING (file_id) WHERE system = $system;
