-- One row for each number in a system's parts list and records, with whether it is a NIIN.
SELECT niin, bool_or((rules ->> 'has_niins')::BOOLEAN) AS is_niin
FROM core.part_numbers
SEMI JOIN core.active_files USING (file_id, system)
JOIN core.files USING (file_id)
WHERE system = $system AND table_name NOT IN ('catalog', 'stock', 'impact')
GROUP BY niin
UNION ALL
-- A system that format 1 loaded has no spellings yet, and took every number for a NIIN.
SELECT niin, true
FROM (SELECT system, niin FROM core.catalogue UNION SELECT system, niin FROM out.rates)
ANTI JOIN core.part_matches USING (system)
WHERE system = $system;
