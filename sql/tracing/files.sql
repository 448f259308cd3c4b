SELECT file_id, load_id, file, path, table_name FROM core.files ORDER BY file_id;
