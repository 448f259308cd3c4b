-- One row for each file, column and reason for which a plan's files had rows set aside.
SELECT
    files.file,
    column_name AS "column",
    reason,
    min(remedy) AS remedy,
    count(*) AS "rows",
    min(row_number) AS first_row,
    first(value ORDER BY row_number, value) AS first_value
FROM core.loaded_rejects
JOIN core.files USING (file_id)
WHERE file_id IN (SELECT unnest(file_ids) FROM out.plans WHERE plan_id = $plan_id)
GROUP BY ALL
ORDER BY "rows" DESC, files.file, "column", reason
LIMIT 200;
