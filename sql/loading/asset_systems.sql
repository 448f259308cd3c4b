-- One row for each asset and system in some files.
SELECT DISTINCT asset, system FROM core.loaded_assets WHERE list_contains($file_ids::BIGINT[], file_id);
