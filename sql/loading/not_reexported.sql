-- Marks the records of older logs that this file leaves out or changes, though it seems to export
-- those logs again. Logs of other assets, parts or actions share no line with it, and are passed
-- over.
CREATE OR REPLACE TEMP MACRO bare_job(id) AS ltrim(regexp_replace(upper(id), '[^\pL\pN]', '', 'g'), '0');

CREATE OR REPLACE TEMP TABLE unrepeated AS
SELECT *
FROM core.loaded_events
ANTI JOIN core.repeats USING (file_id, row_number)
WHERE list_contains($older_ids::BIGINT[], file_id)
    AND date >= $first_day::DATE AND date < $last_day::DATE + 1
    AND asset IN (SELECT DISTINCT asset FROM core.loaded_events WHERE file_id = $file_id);

INSERT INTO core.doubted_events
WITH alike AS (
    SELECT file_id, row_number
    FROM unrepeated AS older
    SEMI JOIN (FROM core.loaded_events WHERE file_id = $file_id) AS newer
        ON newer.system = older.system AND newer.asset = older.asset AND newer.niin = older.niin
        AND newer.action = older.action AND newer.date::DATE = older.date::DATE
        AND coalesce(bare_job(newer.job_id) = bare_job(older.job_id), true)
        AND coalesce(newer.position = older.position, true)
),

reexported AS (
    SELECT file_id FROM alike
    UNION
    SELECT DISTINCT file_id FROM core.repeats WHERE repeated_in_file_id = $file_id
),

-- An export may begin or end in the middle of a day.
covered AS (
    SELECT file_id, row_number
    FROM unrepeated
    SEMI JOIN reexported USING (file_id)
    WHERE date::DATE > $first_day::DATE AND date::DATE < $last_day::DATE
    UNION
    FROM alike
),

counting AS (
    SELECT *
    FROM record_keys
    SEMI JOIN covered USING (file_id, row_number)
    WHERE day >= $first_day::DATE AND day < $last_day::DATE + 1
),

-- The older copy of a record is the one that counts if only it has a down time.
again AS (
    SELECT record
    FROM record_keys
    SEMI JOIN (FROM core.repeats WHERE file_id = $file_id) USING (row_number)
    WHERE file_id = $file_id
)

SELECT file_id, row_number, $file_id, 'missing'
FROM counting
ANTI JOIN again ON again.record IS NOT DISTINCT FROM counting.record;
