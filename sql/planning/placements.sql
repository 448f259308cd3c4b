-- One row for each place where a modelled NIIN is installed, but for the frame unfitted_rows.
SELECT
    niin, block_id, subsystem_id, quantity, operating_copies, installed_copies, required_copies,
    parent_niin, is_crew_replaceable
FROM core.placements
ANTI JOIN unfitted_rows USING (placement_id)
WHERE system = $system AND is_modelled
ORDER BY ALL;
