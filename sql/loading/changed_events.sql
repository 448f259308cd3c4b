-- One row for each reason and file that changes or doubts events, with the first of those events.
WITH doubted AS (
    SELECT reason, file_id, row_number, max(later_file_id) AS later_file_id
    FROM core.doubted_events
    ANTI JOIN core.repeats USING (file_id, row_number)
    GROUP BY ALL
),

changed AS (
    FROM doubted
    UNION ALL
    SELECT correction, file_id, row_number, repeated_in_file_id
    FROM core.repeats
    WHERE correction IN ('corrected', 'redated', 'cancelled', 'replaced')
    UNION ALL
    SELECT reason, file_id, row_number, file_id FROM core.netted_events WHERE reason <> 'returned'
)

SELECT
    reason,
    later_file_id,
    min(file_id) AS file_id,
    min((changed.file_id, row_number))[2] AS first_row,
    count(*) AS row_count
FROM changed
WHERE list_contains($file_ids::BIGINT[], changed.file_id)
GROUP BY reason, later_file_id, if(reason = 'missing', changed.file_id, 0)
ORDER BY ALL;
