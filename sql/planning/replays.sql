-- One row for each of the system's replays, the latest first.
SELECT replay_id, made_at, passed, windows, product_version, file_ids, settings, notices
FROM out.replays
WHERE system = $system
ORDER BY replay_id DESC;
