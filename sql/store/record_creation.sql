-- The empty store that this one is a copy of was made on another day, perhaps by another version.
UPDATE core.store_format SET product_version = $product_version, applied_at = now();
