-- One row for each file ever read.
SELECT files.*, loads.withdrawn_at IS NOT NULL AS is_withdrawn
FROM core.files
JOIN core.loads USING (load_id)
ORDER BY file_id;
