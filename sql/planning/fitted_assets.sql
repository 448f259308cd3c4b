-- One row for each of a system's assets, if its parts list names any. `is_named` marks $asset.
WITH named AS (
    SELECT asset
    FROM core.loaded_parts SEMI JOIN core.active_files USING (file_id, system)
    WHERE system = $system AND asset IS NOT NULL
)

SELECT asset, lower(ltrim(asset, '0')) = lower(ltrim(trim($asset), '0')) AS is_named
FROM (FROM named UNION SELECT asset FROM core.assets WHERE system = $system AND EXISTS (FROM named))
ORDER BY asset;
