-- One row for each set of files in force whose rows for the same thing are added up.
WITH amounts AS (
    SELECT 'stock' AS table_name, system, niin, NULL AS block_id, file_id FROM core.stock
    UNION ALL
    SELECT 'parts', system, niin, block_id, file_id
    FROM core.loaded_parts SEMI JOIN core.active_files USING (file_id, system)
    UNION ALL
    SELECT 'failure_metrics', system, niin, NULL, file_id
    FROM core.failure_metrics
    WHERE energized_hours > 0 AND (start_date IS NULL OR end_date IS NULL)
),

summed AS (
    SELECT table_name, list_sort(list(DISTINCT file_id)) AS file_ids
    FROM amounts
    WHERE list_contains($systems::VARCHAR[], system)
    GROUP BY table_name, system, niin, block_id
    HAVING count(DISTINCT file_id) > 1
)

SELECT DISTINCT table_name, file_ids FROM summed ORDER BY ALL;
