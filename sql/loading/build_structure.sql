DELETE FROM core.blocks;
DELETE FROM core.placements;
DELETE FROM core.assembly_parts;

INSERT INTO core.assembly_parts
WITH RECURSIVE links AS MATERIALIZED (
    SELECT DISTINCT system, parent_niin, niin FROM core.parts WHERE parent_niin IS NOT NULL
),

inside AS (
    FROM links
    UNION
    SELECT inside.system, inside.parent_niin, links.niin
    FROM inside
    JOIN links ON links.system = inside.system AND links.parent_niin = inside.niin
)

FROM inside;

-- Multiply the copies down the tree. They are floats so that absurd input cannot overflow
-- before the checks name it. A standby block runs only its required copies.
INSERT INTO core.blocks
WITH RECURSIVE diagram AS (
    SELECT
        system, block_id, parent_id, name, installed, children_required, common_cause, standby_rate,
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
    children_required, installed_copies, required_copies, operating_copies, common_cause,
    standby_rate
FROM tree
JOIN diagram USING (system, block_id);

-- An impact row for the part's own block comes first, then one that names no block. A part that
-- names no block is modelled if it matters in any. A part of an assembly is placed wherever that
-- is, and matters as that does unless it has an impact row of its own.
INSERT INTO core.placements BY NAME
WITH RECURSIVE impacts AS (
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

judged AS MATERIALIZED (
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
),

placed AS (
    SELECT
        system, niin, placed_in, parent_niin, crew_replaceable, file_id, row_number, 1 AS depth,
        asset, fitted_from, fitted_to,
        quantity::DOUBLE AS units,
        coalesce(matters, true) AS matters,
        matters IS NOT NULL AS has_impact_row
    FROM judged
    WHERE parent_niin IS NULL
    UNION ALL
    SELECT
        part.system, part.niin, placed.placed_in, part.parent_niin, part.crew_replaceable,
        part.file_id, part.row_number, placed.depth + 1,
        coalesce(part.asset, placed.asset),
        greatest(part.fitted_from, placed.fitted_from),
        least(part.fitted_to, placed.fitted_to),
        least(sum(placed.units * part.quantity), 1e15),
        coalesce(part.matters, placed.matters),
        part.matters IS NOT NULL OR placed.has_impact_row
    FROM placed
    JOIN judged AS part ON part.system = placed.system AND part.parent_niin = placed.niin
    WHERE placed.depth <= $max_levels
        AND (part.block_id IS NULL OR placed.placed_in IS NULL OR part.block_id = placed.placed_in)
        AND coalesce(ltrim(part.asset, '0') = ltrim(placed.asset, '0'), true)
    GROUP BY ALL
),

summed AS (
    SELECT
        * EXCLUDE (depth, units, has_impact_row),
        sum(units) AS units,
        bool_and(has_impact_row) AS has_impact_row
    FROM placed
    GROUP BY ALL
)

SELECT
    summed.system,
    niin,
    placed_in AS block_id,
    blocks.subsystem_id,
    units::BIGINT AS quantity,
    units * coalesce(blocks.installed_copies, 1) AS installed_copies,
    units * coalesce(blocks.required_copies, 1) AS required_copies,
    units * coalesce(blocks.operating_copies, 1) AS operating_copies,
    matters AND units > 0 AS is_modelled,
    has_impact_row,
    file_id,
    row_number,
    parent_niin,
    coalesce(crew_replaceable, true) AS is_crew_replaceable,
    asset,
    fitted_from,
    fitted_to,
    row_number() OVER (
        ORDER BY file_id, row_number, summed.system, placed_in, matters, asset, fitted_from, fitted_to
    ) AS placement_id
FROM summed
LEFT JOIN core.blocks ON blocks.system = summed.system AND blocks.block_id = summed.placed_in
ORDER BY placement_id;
