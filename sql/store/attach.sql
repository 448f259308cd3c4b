-- The oldest storage version, so that DuckDB 1.x clients can open the store.
ATTACH $path AS store (TYPE duckdb, STORAGE_VERSION 'v1.0.0');
USE store;
SET TimeZone = 'UTC';
-- It would draw on standard output, in the middle of JSON.
SET enable_progress_bar = false;
