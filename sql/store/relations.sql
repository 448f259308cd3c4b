-- One row for each table and view in the store.
SELECT schema_name, table_name AS name, 'TABLE' AS kind, comment
FROM duckdb_tables()
WHERE database_name = 'store'
UNION ALL
SELECT schema_name, view_name, 'VIEW', comment
FROM duckdb_views()
WHERE database_name = 'store' AND NOT internal
ORDER BY ALL;
