-- Finds dates in the future: a mistyped year stretches every open installation to that date.
-- Reads: core.assets, core.installations
-- Changes: findings

INSERT INTO findings
SELECT 'future_date', niin, file_id, row_number
FROM core.installations
WHERE system = getvariable('system') AND greatest(installed_on, removed_on, failed_on) > $tomorrow
UNION ALL
SELECT 'future_date', NULL, file_id, row_number
FROM core.assets
WHERE system = getvariable('system') AND observed_to > $tomorrow;
