-- One row for each spelling in the frame in_force's files, by table and by whether it is a NIIN.
SELECT DISTINCT system, table_name, is_niin, spelling
FROM core.part_numbers
JOIN in_force USING (file_id, system)
JOIN core.files USING (file_id)
ORDER BY ALL;
