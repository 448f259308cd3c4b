-- One row for each of the first faults in the files that a plan was made from.
SELECT files.file, row_number AS "row", column_name AS "column", value, reason, remedy
FROM core.loaded_rejects
JOIN core.files USING (file_id)
WHERE file_id IN (SELECT unnest(file_ids) FROM out.plans WHERE plan_id = $plan_id)
ORDER BY ALL
LIMIT $most;
