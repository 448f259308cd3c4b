-- Marks the older lines that this file gives again but its `where` now leaves out, as when a job
-- has since been cancelled. Left-out rows are only in raw, so their cells are compared as text.
CREATE OR REPLACE TEMP TABLE filtered_jobs AS
WITH lines AS NOT MATERIALIZED (
    SELECT
        file_id, row_number, file_id = $file_id AS is_new, trim(line.date) AS written_date,
        (
            ltrim(upper(trim(line.job_id)), '0'),
            upper(trim(line.asset)),
            ltrim(replace(upper(trim(line.niin)), '-', ''), '0')
        ) AS job,
        kept.row_number IS NOT NULL AS is_kept, kept.date::DATE AS day, kept.quantity < 0 AS is_return
    FROM raw.events AS line
    LEFT JOIN core.loaded_events AS kept USING (file_id, row_number)
    ANTI JOIN core.loaded_rejects USING (file_id, row_number)
    WHERE (file_id = $file_id OR list_contains($older_ids::BIGINT[], file_id))
        AND trim(line.job_id) <> '' AND trim(line.niin) <> ''
),

left_out AS MATERIALIZED (SELECT file_id, job FROM lines WHERE NOT is_kept),

-- A receipt on the day of an issue is left out of both files, or stands beside it in this one.
by_date AS (
    SELECT
        *,
        bool_or(is_new) OVER same_date AS is_given,
        bool_and(is_kept <> is_new) OVER same_date AS is_changed,
        bool_and(is_new) OVER same_date AS has_new_date
    FROM lines
    WHERE job IN (SELECT job FROM left_out WHERE file_id = $file_id)
    WINDOW same_date AS (PARTITION BY job, written_date)
),

-- Jobs whose only lines here are left out, one of them under a date that they never had.
moved AS (
    SELECT job FROM by_date GROUP BY job HAVING bool_or(has_new_date) AND NOT bool_or(is_new AND is_kept)
),

counting AS (
    SELECT *, coalesce(day BETWEEN $first_day AND $last_day, false) AS is_covered
    FROM by_date
    ANTI JOIN core.repeats USING (file_id, row_number)
    WHERE is_kept AND NOT is_new
)

-- Where a job has kept and left-out lines side by side, the left-out ones may be of another kind.
SELECT
    file_id,
    row_number,
    CASE
        WHEN is_given THEN if(is_changed, 'corrected', NULL)
        WHEN job NOT IN (FROM moved) THEN NULL
        WHEN is_covered THEN 'corrected'
        WHEN bool_or(is_covered AND NOT is_given) OVER own_job THEN NULL
        WHEN count(DISTINCT day) FILTER (NOT is_return) OVER own_job > 1
            OR EXISTS (FROM lines SEMI JOIN left_out USING (file_id, job) WHERE lines.is_kept)
            THEN 'left_out'
        ELSE 'cancelled'
    END AS correction
FROM counting
WINDOW own_job AS (PARTITION BY job);

INSERT INTO core.repeats
SELECT file_id, row_number, $file_id, correction FROM filtered_jobs WHERE correction <> 'left_out';

INSERT INTO core.doubted_events
SELECT file_id, row_number, $file_id, correction FROM filtered_jobs WHERE correction = 'left_out';
