-- The rows that were loaded before the column existed.
UPDATE core.loaded_{table} SET "{column}" = $default;
