-- One row: how many rows of some jobs a query's fetches hold. Each job is whole in its latest.
WITH latest AS (
    SELECT file_id, row_number
    FROM raw.events
    WHERE list_contains($file_ids::BIGINT[], file_id) AND job_id IN (SELECT unnest($jobs::VARCHAR[]))
    QUALIFY file_id = max(file_id) OVER (PARTITION BY job_id)
)

SELECT
    count(*) AS row_count,
    EXISTS (FROM latest SEMI JOIN core.loaded_rejects USING (file_id, row_number)) AS has_rejects
FROM latest;
