-- One row for each file with a job, asset and part whose lines differ in another file.
-- Makes the table shared_jobs, with every line of those. Jobs are found by their hashes first.
-- Unless $seeks_all, only the jobs of $sought_ids are looked at.

-- Few numbers start with a zero, and ltrim is slow.
CREATE OR REPLACE TEMP MACRO job_number(id) AS upper(if(starts_with(id, '0'), ltrim(id, '0'), id));

-- Job numbers mostly rise, so a bound lets DuckDB pass over nearly all of a long log unread. Within
-- ASCII, no spelling of a number sorts before it except one with leading zeros.
SET VARIABLE least_job = (
    SELECT coalesce(min(regexp_extract(job_number(job_id), '^[[:ascii:]]*')), '')
    FROM core.loaded_events
    WHERE file_id >= list_min($sought_ids::BIGINT[]) AND list_contains($sought_ids::BIGINT[], file_id)
);

CREATE OR REPLACE TEMP VIEW job_lines AS
SELECT
    file_id, row_number, date::DATE AS day, quantity < 0 AS is_return,
    hash(job_number(job_id)) AS job_hash,
    (system, asset, niin, job_number(job_id), action = 'install') AS job,
    (date, action, quantity, severity, position, serial, meter_hours, job_id) AS line,
    -- DuckDB's own hash is often the same for two long texts that differ in a few digits.
    hash(date, action, quantity, severity, md5_number(position), md5_number(serial), meter_hours, job_id)
        AS line_hash,
    downtime_hours IS NOT NULL AS is_complete
FROM core.loaded_events
WHERE job_id >= getvariable('least_job') OR job_id < '1';

CREATE OR REPLACE TEMP TABLE shared_jobs AS
WITH listed AS NOT MATERIALIZED (
    FROM job_lines WHERE file_id IN (SELECT unnest($file_ids::BIGINT[]))
),

-- A job that is one line, given alike by two files, is settled in a single pass.
unsettled AS MATERIALIZED (
    SELECT hash(job) AS key
    FROM listed
    WHERE $seeks_all OR job_hash IN (
        SELECT job_hash FROM job_lines WHERE file_id IN (SELECT unnest($sought_ids::BIGINT[]))
    )
    GROUP BY key
    HAVING min(file_id) < max(file_id) AND (count(*) > 2 OR min(line_hash) < max(line_hash))
),

versions AS (
    SELECT hash(job) AS key, sum(hash(job, line_hash)) AS version
    FROM listed
    WHERE key IN (FROM unsettled)
    GROUP BY key, file_id
),

differing AS MATERIALIZED (
    SELECT key FROM versions GROUP BY key HAVING min(version) < max(version)
)

FROM listed WHERE hash(job) IN (FROM differing);

SELECT DISTINCT file_id FROM shared_jobs;
