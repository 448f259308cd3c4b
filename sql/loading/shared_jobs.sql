-- One row for each file with a job, asset and part whose lines differ in another file.
-- Makes the table shared_jobs, with every line of those. Jobs are found by their hashes first.
CREATE OR REPLACE TEMP VIEW job_lines AS
SELECT
    file_id, row_number, date::DATE AS day, quantity < 0 AS is_return,
    hash(ltrim(upper(job_id), '0')) AS job_hash,
    (system, asset, niin, ltrim(upper(job_id), '0'), action = 'install') AS job,
    (date, action, quantity, severity, position, serial, meter_hours, job_id) AS line,
    downtime_hours IS NOT NULL AS is_complete
FROM core.loaded_events
WHERE job_id IS NOT NULL;

CREATE OR REPLACE TEMP TABLE shared_jobs AS
WITH listed AS NOT MATERIALIZED (
    FROM job_lines WHERE file_id IN (SELECT unnest($file_ids::BIGINT[]))
),

in_two_files AS MATERIALIZED (
    SELECT job_hash
    FROM listed
    WHERE job_hash IN (
        SELECT job_hash FROM job_lines WHERE file_id IN (SELECT unnest($sought_ids::BIGINT[]))
    )
    GROUP BY job_hash
    HAVING min(file_id) < max(file_id)
),

versions AS (
    SELECT job_hash, sum(hash(job, line)) AS version
    FROM listed
    SEMI JOIN in_two_files USING (job_hash)
    GROUP BY job_hash, file_id
),

differing AS MATERIALIZED (
    SELECT job_hash FROM versions GROUP BY job_hash HAVING min(version) < max(version)
)

FROM listed SEMI JOIN differing USING (job_hash);

SELECT DISTINCT file_id FROM shared_jobs;
