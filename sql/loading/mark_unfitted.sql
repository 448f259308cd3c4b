UPDATE core.placements
SET is_fitted = false
FROM unfitted_rows
WHERE unfitted_rows.placement_id = placements.placement_id;
