-- Marks the older lines that this file gives in another form, with the same job, asset and part.
-- Reads the table shared_jobs. The file's exact repeats must be marked first.
CREATE OR REPLACE TEMP TABLE job_corrections AS
WITH newer AS (FROM shared_jobs WHERE file_id = $file_id),

older AS (
    SELECT *, row_number() OVER (PARTITION BY job, line ORDER BY is_complete DESC, file_id, row_number) AS nth
    FROM shared_jobs
    ANTI JOIN core.repeats USING (file_id, row_number)
    WHERE list_contains($older_ids::BIGINT[], file_id) AND job IN (SELECT job FROM newer)
),

-- An older line stands in for this file's own if only it has a down time.
stood_in_for AS (
    SELECT job, line, count(*) AS lines
    FROM newer
    SEMI JOIN core.repeats USING (file_id, row_number)
    GROUP BY job, line
),

lacking AS (
    SELECT older.*, day BETWEEN $first_day AND $last_day AS is_covered
    FROM older
    LEFT JOIN stood_in_for AS own ON own.job = older.job AND own.line IS NOT DISTINCT FROM older.line
    WHERE nth > coalesce(own.lines, 0)
),

new_issues AS (
    SELECT job, count(*) AS new_issues
    FROM newer
    ANTI JOIN (FROM shared_jobs WHERE list_contains($older_ids::BIGINT[], file_id)) AS earlier
        ON earlier.job = newer.job AND earlier.line IS NOT DISTINCT FROM newer.line
        AND (earlier.file_id, earlier.row_number) NOT IN (
            SELECT (file_id, row_number) FROM core.repeats WHERE correction IS NOT NULL
        )
    WHERE NOT is_return
    GROUP BY job
)

-- An issue outside this file's days has been redated only if the file has a new line to spare for
-- it. A job that has drawn the part on several such days is a standing order, and goes on.
SELECT
    file_id,
    row_number,
    CASE
        WHEN is_covered AND (
            coalesce(new_issues, 0) > 0 OR (day > $first_day AND day < $last_day)
        ) THEN 'corrected'
        WHEN is_covered OR is_return THEN NULL
        WHEN coalesce(new_issues, 0) <= count(*) FILTER (is_covered AND NOT is_return) OVER own_job
            THEN NULL
        WHEN count(DISTINCT day) FILTER (NOT is_covered AND NOT is_return) OVER own_job = 1
            THEN 'redated'
        ELSE 'continued'
    END AS correction
FROM lacking
LEFT JOIN new_issues USING (job)
-- A return replaces nothing: it nets.
WHERE job IN (SELECT job FROM newer WHERE NOT is_return)
WINDOW own_job AS (PARTITION BY job);

INSERT INTO core.repeats
SELECT file_id, row_number, $file_id, correction FROM job_corrections WHERE correction <> 'continued';

INSERT INTO core.doubted_events
SELECT file_id, row_number, $file_id, correction FROM job_corrections WHERE correction = 'continued';
