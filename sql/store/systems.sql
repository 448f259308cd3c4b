-- One row for each system with data in force, or with data of the given table.
SELECT DISTINCT active_files.system
FROM core.active_files
JOIN core.files USING (file_id)
WHERE files.table_name = coalesce($table, files.table_name)
UNION
SELECT system FROM core.assumed_parts WHERE $table = 'parts'
ORDER BY ALL;
