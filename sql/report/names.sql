-- One row for each NIIN of the parts list that a plan was made from, which may since have changed.
SELECT niin, min(nomenclature) AS nomenclature
FROM core.loaded_parts
WHERE system = $system
    AND file_id IN (SELECT unnest(file_ids) FROM out.plans WHERE plan_id = $plan_id)
GROUP BY niin
ORDER BY niin;
