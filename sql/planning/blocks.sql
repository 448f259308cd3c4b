-- One row for each block, after its parent.
SELECT * EXCLUDE (system) FROM core.blocks WHERE system = $system ORDER BY level, block_id;
