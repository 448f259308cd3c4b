-- Rows that leave out `system` belong to the only one there is.
UPDATE core.loaded_{table} SET system = $system WHERE file_id = $file_id AND system IS NULL;
