-- Findings in the snapshots that do not stop a load, but that a reader of the plan should know.
-- Reads: core.blocks, core.impact, core.parts, core.placements, core.stock, evidence,
--     reporting_periods
-- Changes: findings

INSERT INTO findings
WITH placed AS (FROM core.placements WHERE system = getvariable('system')),

impact AS (FROM core.impact WHERE system = getvariable('system')),

units AS (SELECT niin, sum(installed_copies) AS installed FROM placed WHERE is_fitted GROUP BY niin)

SELECT 'no_impact_row', niin, file_id, row_number
FROM placed
WHERE is_modelled AND NOT has_impact_row AND EXISTS (FROM impact)
UNION ALL
SELECT 'impact_without_part', niin, file_id, row_number
FROM impact
ANTI JOIN placed USING (niin, block_id)
WHERE EXISTS (FROM placed) AND niin NOT IN (
    SELECT niin FROM placed WHERE has_impact_row AND (impact.block_id IS NULL OR block_id IS NULL)
)
UNION ALL
SELECT 'part_without_block', niin, file_id, row_number
FROM core.parts
WHERE system = getvariable('system') AND block_id IS NULL AND parent_niin IS NULL
    AND system IN (SELECT system FROM core.blocks)
UNION ALL
SELECT 'blocks_without_diagram', niin, file_id, row_number
FROM placed
WHERE block_id IS NOT NULL AND system NOT IN (SELECT system FROM core.blocks)
UNION ALL
SELECT 'amounts_disagree', niin, file_id, row_number
FROM core.parts
WHERE system = getvariable('system')
WINDOW by_niin AS (PARTITION BY niin)
QUALIFY count(DISTINCT unit_cost) OVER by_niin > 1
    OR count(DISTINCT weight) OVER by_niin > 1
    OR count(DISTINCT volume) OVER by_niin > 1
UNION ALL
SELECT 'copies_disagree', niin, file_id, row_number
FROM reporting_periods
JOIN units USING (niin)
QUALIFY row_number() OVER (PARTITION BY niin ORDER BY end_date DESC, file_id DESC, row_number) = 1
    AND parts_per_system <> installed
UNION ALL
SELECT 'not_in_parts', niin, NULL, NULL
FROM (SELECT niin FROM evidence UNION SELECT niin FROM reporting_periods)
ANTI JOIN placed USING (niin)
WHERE EXISTS (FROM placed)
UNION ALL
SELECT 'stock_not_in_parts', niin, file_id, row_number
FROM core.stock
ANTI JOIN placed USING (niin)
WHERE system = getvariable('system') AND on_hand > 0 AND EXISTS (FROM placed);
