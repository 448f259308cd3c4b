-- One row for each entry of a load that stands.
SELECT load_entries.*
FROM core.load_entries
JOIN core.loads USING (load_id)
WHERE loads.withdrawn_at IS NULL
ORDER BY load_id, moved_from IS NULL, load_entries.rowid;
