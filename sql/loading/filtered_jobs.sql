-- Marks the older lines that this file gives again but its `where` now leaves out, as when a job
-- has since been cancelled. Left-out rows are only in raw, so the cells are compared as written.
INSERT INTO core.repeats
WITH lines AS NOT MATERIALIZED (
    SELECT file_id, row_number, trim(job_id) AS job, trim(niin) AS niin, trim(asset) AS asset, trim(date) AS date
    FROM raw.events
    WHERE trim(job_id) <> '' AND trim(niin) <> ''
),

left_out AS (
    FROM (FROM lines WHERE file_id = $file_id)
    ANTI JOIN (FROM core.loaded_events WHERE file_id = $file_id) USING (row_number)
    ANTI JOIN (FROM core.loaded_rejects WHERE file_id = $file_id) USING (row_number)
),

alike AS (
    SELECT line.*, kept.row_number IS NOT NULL AS is_kept
    FROM (FROM lines WHERE file_id = $file_id OR list_contains($older_ids::BIGINT[], file_id)) AS line
    SEMI JOIN left_out
        ON left_out.job = line.job AND left_out.niin = line.niin AND left_out.date = line.date
        AND left_out.asset IS NOT DISTINCT FROM line.asset
    LEFT JOIN core.loaded_events AS kept ON kept.file_id = line.file_id AND kept.row_number = line.row_number
),

-- A receipt on the day of an issue is left out of both files, or stands beside it in this one.
changed AS (
    FROM alike
    QUALIFY bool_and(is_kept = (file_id <> $file_id)) OVER (PARTITION BY job, niin, asset, date)
)

SELECT file_id, row_number, $file_id, 'corrected'
FROM changed
ANTI JOIN core.repeats USING (file_id, row_number)
WHERE is_kept;
