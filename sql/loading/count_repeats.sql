-- One row for each file with records that an older file holds too, or that returns have cancelled.
SELECT
    file_id,
    count(*) FILTER (reason = 'repeat') AS repeats,
    count(*) FILTER (reason = 'returned') AS returned,
    count(*) FILTER (reason = 'unmatched') AS unmatched
FROM (
    SELECT repeated_in_file_id AS file_id, 'repeat' AS reason FROM core.repeats WHERE correction IS NULL
    UNION ALL
    SELECT file_id, reason FROM core.netted_events WHERE quantity_left = 0
)
GROUP BY file_id;
