-- Makes this file the truth for its days: its own rows count, and no older ones.
-- An older file that shares no asset with it is another ship's, and is passed over.
CREATE OR REPLACE TEMP TABLE same_assets AS
SELECT DISTINCT file_id, system
FROM core.loaded_events
WHERE list_contains($older_ids::BIGINT[], file_id)
    AND (system, asset) IN (SELECT (system, asset) FROM core.loaded_events WHERE file_id = $file_id);

INSERT INTO core.repeats
WITH older AS (
    SELECT file_id, row_number
    FROM core.loaded_events
    SEMI JOIN same_assets USING (file_id, system)
    ANTI JOIN core.repeats USING (file_id, row_number)
    WHERE date >= $first_day::DATE AND date < $last_day::DATE + 1
),

-- An older row stands in for this file's own if only it has a down time.
stood_in_for AS (
    SELECT record, count(*) AS lines
    FROM record_keys
    SEMI JOIN (FROM core.repeats WHERE file_id = $file_id) USING (file_id, row_number)
    WHERE file_id = $file_id
    GROUP BY record
)

SELECT file_id, row_number, $file_id, 'replaced'
FROM record_keys
SEMI JOIN older USING (file_id, row_number)
LEFT JOIN stood_in_for AS own ON own.record IS NOT DISTINCT FROM record_keys.record
QUALIFY row_number() OVER (
    PARTITION BY record_keys.record ORDER BY is_complete DESC, file_id, row_number
) > coalesce(own.lines, 0);
