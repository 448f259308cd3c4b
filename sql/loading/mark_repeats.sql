-- Mark the rows of older files that this file holds too, no more often than it holds them.
-- The range of days spares a new day's file a comparison with the whole history.
SET VARIABLE first_day = (SELECT min(day) FROM record_keys WHERE file_id = $file_id);
SET VARIABLE last_day = (SELECT max(day) FROM record_keys WHERE file_id = $file_id);

INSERT INTO core.repeats
WITH older AS (
    SELECT file_id, row_number, record
    FROM record_keys
    SEMI JOIN core.active_files USING (file_id)
    ANTI JOIN core.repeats USING (file_id, row_number)
    WHERE file_id < $file_id AND day BETWEEN getvariable('first_day') AND getvariable('last_day')
),

newer AS (
    SELECT record, count(*) AS times
    FROM record_keys
    SEMI JOIN older USING (record)
    WHERE file_id = $file_id
    GROUP BY record
)

SELECT file_id, row_number, $file_id
FROM older
JOIN newer USING (record)
QUALIFY row_number() OVER (PARTITION BY record ORDER BY file_id, row_number) <= times;
