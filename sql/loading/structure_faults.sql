-- One row for each fault that shows only across rows or tables.
WITH RECURSIVE diagram AS MATERIALIZED (FROM core.rbd),

-- A block whose own row is faulty still exists. Its children need no error of their own.
faulty_blocks AS (
    SELECT DISTINCT core.id_key(trim(block_id)) AS id_key
    FROM raw.rbd
    SEMI JOIN core.loaded_rejects USING (file_id, row_number)
),

stranded AS (
    SELECT DISTINCT system, block_id, parent_id
    FROM diagram
    ANTI JOIN core.blocks USING (system, block_id)
),

ancestors AS (
    SELECT system, block_id, parent_id AS ancestor_id, 1 AS steps FROM stranded
    UNION
    SELECT ancestors.system, ancestors.block_id, stranded.parent_id, steps + 1
    FROM ancestors
    JOIN stranded
        ON stranded.system = ancestors.system AND stranded.block_id = ancestors.ancestor_id
    WHERE ancestors.ancestor_id <> ancestors.block_id AND steps <= $max_levels
),

cycles AS (SELECT system, block_id FROM ancestors WHERE ancestor_id = block_id),

too_deep AS (
    SELECT system, block_id FROM core.blocks WHERE level > $max_levels
    UNION
    SELECT system, min(block_id)
    FROM ancestors
    ANTI JOIN (SELECT system, block_id AS ancestor_id FROM cycles) USING (system, ancestor_id)
    WHERE steps > $max_levels
    GROUP BY system
),

children AS (
    SELECT system, parent_id AS block_id, count(DISTINCT diagram.block_id) AS child_count
    FROM diagram
    GROUP BY system, parent_id
),

inner_parts AS MATERIALIZED (FROM core.parts WHERE parent_niin IS NOT NULL),

loops AS (SELECT system FROM core.assembly_parts WHERE assembly_niin = niin),

faults (file_id, row_number, column_name, value, reason, remedy) AS (
    SELECT
        file_id, row_number, 'block_id', block_id,
        'this block is defined more than once, in different ways',
        'Keep one row for each block'
    FROM diagram
    QUALIFY count(DISTINCT (
        parent_id, installed, coalesce(required, installed), redundancy, children_required,
        common_cause, standby_rate
    )) OVER (PARTITION BY system, block_id) > 1
    UNION ALL
    SELECT
        file_id, row_number, 'parent_id', parent_id,
        'no block has this id, so block ' || block_id || ' is an orphan',
        'Correct the id, add the parent, or leave it blank for the top block'
    FROM diagram
    ANTI JOIN (SELECT system, block_id AS parent_id FROM diagram) USING (system, parent_id)
    ANTI JOIN faulty_blocks ON id_key = core.id_key(parent_id)
    WHERE parent_id IS NOT NULL
    UNION ALL
    SELECT
        file_id, row_number, 'parent_id', parent_id,
        'block ' || block_id || ' is its own ancestor, so the tree has a cycle',
        'Correct a parent in the cycle; that of the top block is blank'
    FROM diagram
    SEMI JOIN cycles USING (system, block_id)
    UNION ALL
    SELECT
        file_id, row_number, 'block_id', block_id,
        'the tree is deeper than the limit of ' || $max_levels || ' levels, or has a long cycle',
        'Check the parents above this block'
    FROM diagram
    SEMI JOIN too_deep USING (system, block_id)
    UNION ALL
    SELECT
        file_id, row_number, 'children_required', children_required::VARCHAR,
        'block ' || block_id || ' has only ' || coalesce(child_count, 0) || ' child blocks',
        'Lower it, or leave it blank to require all'
    FROM diagram
    LEFT JOIN children USING (system, block_id)
    WHERE children_required > coalesce(child_count, 0) AND NOT EXISTS (FROM faulty_blocks)
    UNION ALL
    SELECT
        file_id, row_number, 'block_id', block_id,
        'the block diagram has no such block for ' || niin,
        'Correct the id, or add the block to the diagram'
    FROM core.placements
    SEMI JOIN diagram USING (system)
    ANTI JOIN diagram AS defined USING (system, block_id)
    ANTI JOIN faulty_blocks ON id_key = core.id_key(block_id)
    WHERE block_id IS NOT NULL
    UNION ALL
    SELECT
        file_id, row_number, 'parent_niin', parent_niin,
        'the parts list has no such assembly for ' || niin,
        'Correct the number, add a row for the assembly, or leave it blank for a part in none'
    FROM inner_parts
    ANTI JOIN (SELECT system, niin AS parent_niin FROM core.parts) USING (system, parent_niin)
    UNION ALL
    SELECT
        file_id, row_number, 'parent_niin', parent_niin,
        niin || ' is inside itself, so the parents make a loop',
        'Correct a parent in the loop; that of the outermost assembly is blank'
    FROM inner_parts
    SEMI JOIN (SELECT system, assembly_niin AS niin, niin AS parent_niin FROM core.assembly_parts)
        USING (system, niin, parent_niin)
    UNION ALL
    SELECT
        file_id, row_number, if(block_id IS NULL, 'parent_niin', 'block_id'), coalesce(block_id, parent_niin),
        niin || ' is inside ' || parent_niin || CASE
            WHEN block_id IS NOT NULL AND asset IS NOT NULL THEN ', which is not in this block on this asset'
            WHEN block_id IS NOT NULL THEN ', which is not in this block'
            WHEN asset IS NOT NULL THEN ', which is not on this asset'
            ELSE ', deeper than the limit of ' || $max_levels || ' levels'
        END,
        'Check its parents, and leave its block and asset blank: a part is wherever its assembly is'
    FROM inner_parts
    ANTI JOIN core.placements USING (system, file_id, row_number)
    SEMI JOIN (SELECT system, niin AS parent_niin FROM core.placements) USING (system, parent_niin)
    ANTI JOIN loops USING (system)
    UNION ALL
    SELECT
        file_id, row_number, 'niin', niin,
        'rows for this NIIN and block disagree on whether its failure stops the system',
        'Keep one row for each NIIN in a block'
    FROM core.impact
    QUALIFY count(DISTINCT (
        part_impact IN ('critical', 'major') AND block_impact IN ('critical', 'major')
    )) OVER (PARTITION BY system, niin, block_id) > 1
    UNION ALL
    SELECT
        file_id, row_number, 'asset', asset,
        'the assets table has no such asset',
        'Correct the name, add the asset to the assets table, or leave it blank for all assets'
    FROM core.parts
    SEMI JOIN (FROM core.loaded_assets SEMI JOIN core.active_files USING (file_id, system)) USING (system)
    WHERE asset IS NOT NULL
        AND (system, ltrim(asset, '0')) NOT IN (SELECT (system, ltrim(asset, '0')) FROM core.assets)
    UNION ALL
    SELECT
        file_id, row_number, 'quantity', quantity::VARCHAR,
        format('{} has more copies in all than the limit of {:,}', niin, $max_copies),
        'Check its quantities, and the installed copies of the blocks above it'
    FROM core.placements
    ANTI JOIN loops USING (system)
    QUALIFY sum(installed_copies) FILTER (is_fitted) OVER (PARTITION BY system, niin) > $max_copies
    UNION ALL
    SELECT
        file_id, row_number, 'on_hand', on_hand::VARCHAR,
        format('{} has more spares in all than the limit of {:,}', niin, $max_copies),
        'Check its stock rows, which add up'
    FROM core.stock
    QUALIFY sum(on_hand) OVER (PARTITION BY system, niin) > $max_copies
)

SELECT
    files.file,
    faults.row_number AS "row",
    coalesce(json_extract_string(files.headers, faults.column_name), faults.column_name) AS "column",
    faults.value,
    faults.reason,
    faults.remedy
FROM faults
JOIN core.files USING (file_id)
ORDER BY file_id, "row", "column";
