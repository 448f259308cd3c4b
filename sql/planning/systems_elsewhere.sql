-- One row for each system whose parts all belong to other assets than $asset.
SELECT system
FROM core.loaded_parts SEMI JOIN core.active_files USING (file_id, system)
GROUP BY system
HAVING bool_and(coalesce(lower(ltrim(asset, '0')) <> lower(ltrim(trim($asset), '0')), false));
