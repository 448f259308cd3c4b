-- A record counts as often as the file that holds it most often. Mark the other copies, among this
-- file and the older ones. The view record_keys says what makes two rows the same record.
-- The range of days bounds the memory, and spares a new day's file the whole history.
INSERT INTO core.repeats (file_id, row_number, repeated_in_file_id)
WITH older AS (
    SELECT *
    FROM record_keys
    ANTI JOIN core.repeats USING (file_id, row_number)
    WHERE file_id IN (SELECT unnest($older_ids::BIGINT[])) AND day BETWEEN $first_day AND $last_day
),

newer AS (
    SELECT *
    FROM record_keys
    SEMI JOIN older ON older.record IS NOT DISTINCT FROM record_keys.record
    WHERE file_id = $file_id AND day BETWEEN $first_day AND $last_day
),

-- Only records known to be on both sides are hashed, to be sorted far quicker.
shared AS (
    SELECT * REPLACE (hash(record) AS record), true AS is_new FROM newer
    UNION ALL
    SELECT * REPLACE (hash(record) AS record), false
    FROM older
    SEMI JOIN newer ON older.record IS NOT DISTINCT FROM newer.record
),

-- The fullest copy is kept, and of equally full ones the newest.
ranked AS (
    SELECT
        *,
        row_number() OVER (alike ORDER BY is_complete DESC, is_new DESC, file_id DESC, row_number)
            AS place,
        greatest(count(*) FILTER (is_new) OVER alike, count(*) FILTER (NOT is_new) OVER alike)
            AS alike_count,
        greatest(count(*) FILTER (is_new) OVER whole, count(*) FILTER (NOT is_new) OVER whole)
            AS whole_count
    FROM shared
    WINDOW alike AS (PARTITION BY record, outcome), whole AS (PARTITION BY record)
)

-- Rows with different outcomes are different records. One with no outcome yet may be any of them.
SELECT file_id, row_number, $file_id
FROM ranked
QUALIFY place > CASE
    WHEN outcome IS NOT NULL THEN alike_count
    ELSE whole_count
        - count(*) FILTER (outcome IS NOT NULL AND place <= alike_count) OVER (PARTITION BY record)
END;
