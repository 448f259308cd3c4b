ATTACH $path AS store (TYPE duckdb, READ_ONLY);
USE store;
SET TimeZone = 'UTC';
SET enable_progress_bar = false;
