-- One row for each table with rows that are not under the number in the frame `wanted`.
-- Makes the table renumberings, and enters the new numbers in core.part_numbers.
CREATE OR REPLACE TEMP TABLE renumberings AS
SELECT DISTINCT table_name, file_id, system, spelling, wanted.niin
FROM core.part_numbers
JOIN in_force USING (file_id, system)
JOIN core.files USING (file_id)
JOIN wanted USING (system, table_name, is_niin, spelling)
WHERE wanted.niin <> part_numbers.niin;

UPDATE core.part_numbers
SET niin = renumberings.niin
FROM renumberings
WHERE (renumberings.file_id, renumberings.system, renumberings.spelling)
    = (part_numbers.file_id, part_numbers.system, part_numbers.spelling);

SELECT table_name, bool_or(file_id IN (SELECT file_id FROM core.export_order)) AS was_compared
FROM renumberings
GROUP BY table_name;
