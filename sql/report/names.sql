-- One row for each NIIN of the parts list that a plan was made from, which may since have changed.
-- A part that was taken from the log has the name that it has now.
SELECT niin, min(nomenclature) AS nomenclature
FROM (
    SELECT niin, nomenclature
    FROM core.loaded_parts
    WHERE system = $system
        AND file_id IN (SELECT unnest(file_ids) FROM out.plans WHERE plan_id = $plan_id)
    UNION ALL
    SELECT niin, nomenclature
    FROM core.catalogue
    SEMI JOIN core.assumed_parts USING (system, niin)
    WHERE system = $system
)
GROUP BY niin
ORDER BY niin;
