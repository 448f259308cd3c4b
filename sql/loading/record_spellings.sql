INSERT INTO core.part_numbers
SELECT file_id, system, coalesce("typed_{column}", "{column}"), "{column}"
FROM (
    SELECT DISTINCT file_id, system, "typed_{column}", "{column}"
    FROM core.loaded_{table}
    WHERE file_id = $file_id AND "{column}" IS NOT NULL
)
EXCEPT
FROM core.part_numbers WHERE file_id = $file_id;
