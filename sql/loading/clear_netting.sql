DELETE FROM core.loaded_rejects
WHERE (file_id, row_number) IN (
    SELECT (file_id, row_number) FROM core.netted_events WHERE reason = 'unmatched'
);

DELETE FROM core.netted_events;
