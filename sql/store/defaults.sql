-- The [plan] table of the sparewise.toml that came with the system's latest load.
SELECT folder_settings.settings
FROM core.folder_settings
JOIN core.loads USING (load_id)
WHERE folder_settings.system = $system AND loads.withdrawn_at IS NULL
ORDER BY load_id DESC
LIMIT 1;
