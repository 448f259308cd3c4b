-- How many rows of the earlier versions in the frame `lost` lie outside the days kept, and are in
-- no file in force.
WITH outside AS MATERIALIZED (
    SELECT file_id, row_number
    FROM core.loaded_{table}
    JOIN lost USING (file_id)
    WHERE "{day}"::DATE < first_kept OR "{day}"::DATE > last_kept
)

SELECT count(*)
FROM (FROM record_keys SEMI JOIN outside USING (file_id, row_number)) AS earlier
ANTI JOIN (FROM record_keys SEMI JOIN core.active_files USING (file_id)) AS kept
    ON kept.record IS NOT DISTINCT FROM earlier.record;
