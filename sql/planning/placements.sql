-- One row for each place where a modelled NIIN is installed.
SELECT niin, block_id, subsystem_id, quantity, operating_copies
FROM core.placements
WHERE system = $system AND is_modelled
ORDER BY ALL;
