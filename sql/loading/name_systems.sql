-- Gives each of the systems a copy of the rows that name none.
INSERT INTO core.loaded_{table}
SELECT loaded.* REPLACE (named.system AS system)
FROM core.loaded_{table} AS loaded, unnest($systems::VARCHAR[]) AS named (system)
WHERE file_id = $file_id AND loaded.system IS NULL
ORDER BY row_number;

DELETE FROM core.loaded_{table} WHERE file_id = $file_id AND system IS NULL;
