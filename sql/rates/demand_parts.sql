-- One row for each NIIN in the parts list, with what may tell the size of its jobs.
-- Reads: core.catalogue, core.placements

SELECT niin, unit_cost, installed
FROM (
    SELECT niin, coalesce(sum(installed_copies) FILTER (is_fitted), max(installed_copies))::DOUBLE AS installed
    FROM core.placements
    WHERE system = getvariable('system')
    GROUP BY niin
)
LEFT JOIN (FROM core.catalogue WHERE system = getvariable('system')) USING (niin);
