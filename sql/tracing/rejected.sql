-- One row for each spelling of a NIIN among the rows set aside from a file in force.
WITH records AS (
    SELECT file_id, row_number, niin FROM raw.events
    UNION ALL
    SELECT file_id, row_number, niin FROM raw.installations
    UNION ALL
    SELECT file_id, row_number, niin FROM raw.lifetimes
    UNION ALL
    SELECT file_id, row_number, niin FROM raw.failure_metrics
)

SELECT file_id, niin, list(row_number) AS "rows"
FROM records
SEMI JOIN core.loaded_rejects USING (file_id, row_number)
SEMI JOIN (FROM core.active_files WHERE system = $system) USING (file_id)
WHERE niin IS NOT NULL
GROUP BY file_id, niin;
