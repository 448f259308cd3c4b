-- One row: a digest of a system's records in force, whichever files and rows they came from.
-- DuckDB's own hash is often the same for two long texts that differ in a few digits.
SELECT
    count(*) AS records,
    sum(md5_number_lower(row(*COLUMNS(* EXCLUDE (file_id, row_number)))::VARCHAR)) AS digest
FROM core.{table}
WHERE system = $system;
