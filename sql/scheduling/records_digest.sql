-- One row: a digest of a system's records in force, whichever files and rows they came from.
SELECT count(*) AS records, sum(hash(*COLUMNS(* EXCLUDE (file_id, row_number)))) AS digest
FROM core.{table}
WHERE system = $system;
