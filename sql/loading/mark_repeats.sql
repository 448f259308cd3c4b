-- A record counts as often as the file that holds it most often. Mark the other copies, among this
-- file and the older ones. The view record_keys says what makes two rows the same record.
-- The range of days bounds the memory, and spares a new day's file the whole history.
INSERT INTO core.repeats (file_id, row_number, repeated_in_file_id)
WITH copies AS NOT MATERIALIZED (
    SELECT *, false AS is_new
    FROM record_keys
    -- What this file has marked so far is on other days, and may be millions of rows.
    ANTI JOIN (FROM core.repeats WHERE repeated_in_file_id <> $file_id) USING (file_id, row_number)
    WHERE file_id IN (SELECT unnest($older_ids::BIGINT[])) AND day BETWEEN $first_day AND $last_day
    UNION ALL
    SELECT *, true FROM record_keys WHERE file_id = $file_id AND day BETWEEN $first_day AND $last_day
),

-- Nearly every record on both sides is there once each, and needs no sorting. Grouping by its
-- columns is four times as quick as by the one value.
on_both_sides AS MATERIALIZED (
    SELECT
        count(*) = 2 AND count(outcome) = 0 AS is_pair,
        CASE WHEN NOT is_pair THEN row({record}) END AS unpaired,
        arg_min(file_id, 2 * is_complete::INTEGER + is_new::INTEGER) AS lesser_file_id,
        arg_min(row_number, 2 * is_complete::INTEGER + is_new::INTEGER) AS lesser_row
    FROM copies
    GROUP BY {record}
    HAVING bool_or(is_new) AND NOT bool_and(is_new)
),

-- The other records are numbered, to be sorted far quicker.
shared AS (
    SELECT file_id, row_number, number AS record, is_complete, outcome, is_new
    FROM copies
    JOIN (SELECT unpaired, row_number() OVER () AS number FROM on_both_sides WHERE NOT is_pair)
        ON unpaired IS NOT DISTINCT FROM copies.record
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

SELECT lesser_file_id, lesser_row, $file_id FROM on_both_sides WHERE is_pair
UNION ALL
-- Rows with different outcomes are different records. One with no outcome yet may be any of them.
SELECT file_id, row_number, $file_id
FROM ranked
QUALIFY place > CASE
    WHEN outcome IS NOT NULL THEN alike_count
    ELSE whole_count
        - count(*) FILTER (outcome IS NOT NULL AND place <= alike_count) OVER (PARTITION BY record)
END;
