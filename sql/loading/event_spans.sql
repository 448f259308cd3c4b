-- One row for each log in force, with the days that it covers.
SELECT file_id, min(date)::DATE AS first_day, max(date)::DATE AS last_day
FROM core.loaded_events
SEMI JOIN core.active_files USING (file_id)
GROUP BY file_id
ORDER BY file_id;
