-- One row for each file in force for any of these systems but this one.
SELECT DISTINCT file_id FROM core.active_files
WHERE system <> $system AND list_contains($systems::VARCHAR[], system)
ORDER BY ALL;
