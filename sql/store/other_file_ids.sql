-- One row for each file in force for any system but this one.
SELECT DISTINCT file_id FROM core.active_files WHERE system <> $system ORDER BY ALL;
