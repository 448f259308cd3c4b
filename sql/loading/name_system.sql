-- Rows that leave out `system` belong to the only one there is.

UPDATE core.loaded_parts SET system = $system WHERE file_id = $file_id AND system IS NULL;
UPDATE core.loaded_rbd SET system = $system WHERE file_id = $file_id AND system IS NULL;
UPDATE core.loaded_impact SET system = $system WHERE file_id = $file_id AND system IS NULL;
UPDATE core.loaded_failure_metrics SET system = $system WHERE file_id = $file_id AND system IS NULL;
UPDATE core.loaded_events SET system = $system WHERE file_id = $file_id AND system IS NULL;
UPDATE core.loaded_assets SET system = $system WHERE file_id = $file_id AND system IS NULL;
UPDATE core.loaded_installations SET system = $system WHERE file_id = $file_id AND system IS NULL;
UPDATE core.loaded_lifetimes SET system = $system WHERE file_id = $file_id AND system IS NULL;
UPDATE core.loaded_stock SET system = $system WHERE file_id = $file_id AND system IS NULL;
