DELETE FROM core.blocks;
DELETE FROM core.placements;

-- Multiply the copies down the tree. They are floats so that absurd input cannot overflow
-- before the checks name it. A standby block runs only its required copies.
INSERT INTO core.blocks
WITH RECURSIVE diagram AS (
    SELECT
        system, block_id, parent_id, name, installed, children_required,
        coalesce(required, installed) AS required,
        redundancy = 'standby' AS is_standby,
        if(is_standby, coalesce(required, installed), installed) AS operating
    FROM core.rbd
    QUALIFY row_number() OVER (PARTITION BY system, block_id ORDER BY file_id, row_number) = 1
),

tree AS (
    SELECT
        system,
        block_id,
        1 AS level,
        -- With no single top block, the top blocks are themselves the subsystems.
        if(count(*) OVER (PARTITION BY system) > 1, block_id, NULL) AS subsystem_id,
        installed::DOUBLE AS installed_copies,
        required::DOUBLE AS required_copies,
        operating::DOUBLE AS operating_copies
    FROM diagram
    WHERE parent_id IS NULL
    UNION ALL
    SELECT
        child.system,
        child.block_id,
        tree.level + 1,
        coalesce(tree.subsystem_id, child.block_id),
        least(tree.installed_copies * child.installed, 1e100),
        least(tree.required_copies * child.required, 1e100),
        least(tree.operating_copies * child.operating, 1e100)
    FROM tree
    JOIN diagram AS child ON child.system = tree.system AND child.parent_id = tree.block_id
    WHERE tree.level <= $max_levels
)

SELECT
    system, block_id, parent_id, name, level, subsystem_id, installed, required, is_standby,
    children_required, installed_copies, required_copies, operating_copies
FROM tree
JOIN diagram USING (system, block_id);

-- An impact row for the part's own block comes first, then one that names no block. A part that
-- names no block is modelled if it matters in any.
INSERT INTO core.placements
WITH impacts AS (
    SELECT
        system,
        niin,
        block_id,
        bool_or(
            part_impact IN ('critical', 'major') AND block_impact IN ('critical', 'major')
        ) AS matters
    FROM core.impact
    GROUP BY ALL
),

by_niin AS (
    SELECT
        system,
        niin,
        bool_or(matters) FILTER (block_id IS NULL) AS matters_everywhere,
        bool_or(matters) AS matters_somewhere
    FROM impacts
    GROUP BY ALL
),

tops AS (
    SELECT system, min(block_id) AS top_id
    FROM core.blocks
    WHERE level = 1 AND subsystem_id IS NULL
    GROUP BY ALL
),

judged AS (
    SELECT
        parts.*,
        coalesce(parts.block_id, tops.top_id) AS placed_in,
        coalesce(
            impacts.matters,
            by_niin.matters_everywhere,
            if(parts.block_id IS NULL, by_niin.matters_somewhere, NULL)
        ) AS matters
    FROM core.parts
    LEFT JOIN impacts USING (system, niin, block_id)
    LEFT JOIN by_niin USING (system, niin)
    LEFT JOIN tops USING (system)
)

SELECT
    judged.system,
    judged.niin,
    judged.placed_in,
    blocks.subsystem_id,
    judged.quantity,
    judged.quantity * coalesce(blocks.installed_copies, 1),
    judged.quantity * coalesce(blocks.required_copies, 1),
    judged.quantity * coalesce(blocks.operating_copies, 1),
    coalesce(judged.matters, true) AND judged.quantity > 0,
    judged.matters IS NOT NULL,
    judged.file_id,
    judged.row_number,
    true AS is_fitted
FROM judged
LEFT JOIN core.blocks ON blocks.system = judged.system AND blocks.block_id = judged.placed_in;
