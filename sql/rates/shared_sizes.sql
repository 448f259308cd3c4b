-- One row for each size of job on each of a sample of the NIINs of $systems, numbered from zero.
-- A system whose lines are all for one unit may not record quantities, and is left out.
-- Reads: core.catalogue, core.events, core.placements

WITH failures AS NOT MATERIALIZED (
    SELECT system, niin, asset, date::DATE AS day, job_id, quantity
    FROM core.events
    WHERE system IN (SELECT unnest($systems::VARCHAR[]))
        AND action = 'failure'
        AND (getvariable('count_all') OR severity = 'critical')
        AND date < getvariable('failures_before')
        AND quantity > 0
),

listed AS (
    SELECT system, niin, coalesce(sum(installed_copies) FILTER (is_fitted), max(installed_copies))::DOUBLE AS installed
    FROM core.placements
    GROUP BY system, niin
),

in_batched_systems AS (
    SELECT system, niin, installed
    FROM (SELECT system, niin, max(quantity) AS largest FROM failures GROUP BY system, niin)
    JOIN listed USING (system, niin)
    QUALIFY max(largest) OVER (PARTITION BY system) > 1
),

sampled AS (
    SELECT *, row_number() OVER (ORDER BY md5(system || '/' || niin)) - 1 AS part
    FROM in_batched_systems
    QUALIFY part < $most_niins
),

jobs AS (
    SELECT part, sum(quantity)::BIGINT AS units
    FROM failures
    JOIN sampled USING (system, niin)
    GROUP BY part, asset, day, job_id
)

SELECT system, part, unit_cost, installed, units, jobs
FROM (SELECT part, units, count(*) AS jobs FROM jobs GROUP BY part, units)
JOIN sampled USING (part)
LEFT JOIN core.catalogue USING (system, niin)
ORDER BY part, units;
