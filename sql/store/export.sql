COPY (FROM query_table($relation)) TO $path (FORMAT parquet);
