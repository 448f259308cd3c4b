-- One row for each of the first faults of a file.
SELECT file, "row", "column", value, reason, remedy
FROM core.rejects
WHERE file_id = $file_id
ORDER BY "row"
LIMIT 1000;
