-- One row for each text in a file's column of part numbers, with the number that it was read as.
SELECT DISTINCT coalesce(cells.niin, '') AS text, loaded.niin
FROM core.loaded_{table} AS loaded
JOIN raw.{table} AS cells USING (file_id, row_number)
WHERE file_id = $file_id;
