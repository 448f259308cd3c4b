-- One row for each file that a plan was made from, or that has come into force since.
WITH used AS (SELECT unnest(file_ids) AS file_id FROM out.plans WHERE plan_id = $plan_id),

in_force AS (
    SELECT file_id
    FROM core.active_files
    WHERE system IN (SELECT unnest(systems::VARCHAR[]) FROM out.plans WHERE plan_id = $plan_id)
)

SELECT
    file_id, file, table_name, rows_loaded, rows_rejected, failures_set_aside,
    (SELECT count(*) FROM core.repeats AS repeats
     WHERE repeats.file_id = files.file_id
         AND repeats.repeated_in_file_id IN (FROM used)) AS rows_repeated,
    file_id IN (FROM used) AS is_used,
    file_id IN (FROM in_force) AS is_in_force
FROM core.files
WHERE is_used OR is_in_force
ORDER BY file, file_id;
