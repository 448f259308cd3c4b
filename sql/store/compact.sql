-- A new file has none of the free blocks that deleted rows leave behind.
ATTACH $path AS compacted (TYPE duckdb, STORAGE_VERSION 'v1.0.0');
COPY FROM DATABASE store TO compacted;
DETACH compacted;
