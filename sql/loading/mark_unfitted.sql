UPDATE core.placements
SET is_fitted = false
FROM unfitted_rows
WHERE unfitted_rows.file_id = placements.file_id AND unfitted_rows.row_number = placements.row_number;
