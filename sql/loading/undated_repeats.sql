-- One row for each file with records that an older file holds too, and that have no date to show
-- that they are the same ones.
WITH undated AS (
    SELECT file_id, row_number FROM core.loaded_lifetimes
    UNION ALL
    SELECT file_id, row_number
    FROM core.loaded_failure_metrics
    WHERE energized_hours > 0 AND (start_date IS NULL OR end_date IS NULL)
)

SELECT repeated_in_file_id AS file_id, count(*) AS repeats
FROM core.repeats
SEMI JOIN undated USING (file_id, row_number)
WHERE repeated_in_file_id IN (
    SELECT file_id FROM core.active_files WHERE list_contains($systems::VARCHAR[], system)
)
GROUP BY ALL
ORDER BY ALL;
