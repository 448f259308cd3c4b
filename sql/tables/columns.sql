-- One row for each column of the tables in raw and core.
SELECT schema_name || '.' || table_name AS relation, column_name, data_type
FROM duckdb_columns()
WHERE database_name = 'store' AND schema_name IN ('raw', 'core');
