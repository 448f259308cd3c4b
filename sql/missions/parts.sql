-- One row for each place of a part in one copy of a block or, with no block, in the whole system.
WITH RECURSIVE inside AS (
    SELECT block_id FROM core.blocks WHERE system = $system AND block_id = $block
    UNION ALL
    SELECT child.block_id
    FROM inside JOIN core.blocks AS child
        ON child.system = $system AND child.parent_id = inside.block_id
)

SELECT
    placed.niin,
    placed.is_modelled,
    round(placed.installed_copies / coalesce(named.installed_copies, 1))::BIGINT AS installed,
    round(placed.required_copies / coalesce(named.required_copies, 1))::BIGINT AS required,
    round(placed.operating_copies / coalesce(named.operating_copies, 1))::BIGINT AS operating
FROM core.placements AS placed
LEFT JOIN core.blocks AS named ON named.system = $system AND named.block_id = $block
WHERE placed.system = $system
    AND placed.quantity > 0
    AND placed.is_fitted
    AND ($block IS NULL OR placed.block_id IN (FROM inside))
ORDER BY ALL;
