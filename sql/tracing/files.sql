SELECT file_id, load_id, file, path, table_name AS "table" FROM core.files ORDER BY file_id;
