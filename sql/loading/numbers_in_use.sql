-- One row for each spelling in some files. A catalog must also have the numbers that replace them.
SELECT DISTINCT spelling
FROM core.part_numbers
JOIN core.files USING (file_id)
WHERE list_contains($file_ids::BIGINT[], file_id)
    AND list_contains($systems::VARCHAR[], system)
    AND table_name NOT IN ('catalog', $table);
