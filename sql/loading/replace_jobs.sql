-- A fetch of changes has all the lines of each changed job, so the earlier fetches' lines go.
-- Raw rows decide, since `where` may now leave a job out.
INSERT INTO core.repeats
SELECT file_id, row_number, $file_id, 'fetched'
FROM raw.events
ANTI JOIN core.repeats USING (file_id, row_number)
WHERE list_contains($older_ids::BIGINT[], file_id)
    AND job_id IN (SELECT job_id FROM raw.events WHERE file_id = $file_id);
