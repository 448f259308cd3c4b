-- One row for each range of days that holds about $rows of a file's records.
WITH days AS (
    SELECT day, sum(count(*)) OVER (ORDER BY day) // $rows AS slice
    FROM record_keys
    WHERE file_id = $file_id
    GROUP BY day
)

SELECT min(day) AS first_day, max(day) AS last_day FROM days GROUP BY slice ORDER BY slice;
