-- One row for each block that an id or a name may mean. An exact id wins over both.
SELECT block_id
FROM core.blocks
WHERE system = $system
    AND (core.id_key(block_id) = core.id_key($block) OR lower(name) = lower($block))
QUALIFY rank() OVER (ORDER BY block_id = $block DESC) = 1
ORDER BY block_id;
