-- One row if a file's earlier versions have rows outside the days that its new one covers.
WITH dated AS NOT MATERIALIZED (
    SELECT file_id, date::DATE AS day FROM core.loaded_events
    UNION ALL
    SELECT file_id, installed_on::DATE FROM core.loaded_installations
    UNION ALL
    SELECT file_id, start_date FROM core.loaded_failure_metrics WHERE start_date IS NOT NULL
),

kept AS (SELECT min(day) AS first_day, max(day) AS last_day FROM dated WHERE file_id = $file_id)

SELECT first_day, last_day, count(*) AS row_count
FROM dated, kept
WHERE list_contains($earlier_ids::BIGINT[], file_id)
    AND coalesce(day NOT BETWEEN first_day AND last_day, true)
GROUP BY first_day, last_day;
