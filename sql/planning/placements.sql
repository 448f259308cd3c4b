-- One row for each place where a modelled NIIN is installed, but for the frame unfitted_rows.
SELECT niin, block_id, subsystem_id, quantity, operating_copies
FROM core.placements
ANTI JOIN unfitted_rows USING (file_id, row_number)
WHERE system = $system AND is_modelled
ORDER BY ALL;
