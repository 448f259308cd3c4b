-- The assumed parts list. Under the header `niin`, other part numbers would be read as NIINs.
SELECT system, niin AS part_number, assumed_parts.quantity, nomenclature, unit_cost, lead_time_days
FROM core.assumed_parts
JOIN core.catalogue USING (system, niin)
WHERE system = $system
ORDER BY niin;
