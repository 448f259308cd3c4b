-- $first_id is the least of $file_ids, and spares a new day's file the whole history.
INSERT INTO core.part_numbers
SELECT file_id, system, coalesce("typed_{column}", "{column}"), "{column}"
FROM (
    SELECT DISTINCT file_id, system, "typed_{column}", "{column}"
    FROM core.loaded_{table}
    WHERE file_id >= $first_id AND file_id IN (SELECT unnest($file_ids::BIGINT[]))
        AND "{column}" IS NOT NULL
)
EXCEPT
FROM core.part_numbers WHERE file_id >= $first_id;
