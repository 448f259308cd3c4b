-- One row for each file in force for a system. Equal lists mean equal data.
SELECT file_id FROM core.active_files WHERE system = $system ORDER BY ALL;
