-- One row for each row of substitutes in the frame in_force's files, as typed.
SELECT
    system,
    is_niin,
    coalesce(typed_niin, niin) AS niin,
    coalesce(typed_replaced_by, replaced_by) AS replaced_by,
    usable,
    file,
    row_number
FROM core.loaded_substitutes
JOIN in_force USING (file_id, system)
JOIN core.files USING (file_id)
ORDER BY file_id, row_number;
