-- One row: a system's recorded failures, and how many are of parts in its parts list.
WITH recorded AS (
    SELECT niin, sum(failures) AS failures, bool_or(is_stated) AS is_stated
    FROM (
        SELECT system, niin, 1 AS failures, false AS is_stated FROM core.events WHERE action = 'failure'
        UNION ALL
        SELECT system, niin, failed::INT, true FROM core.installations
        UNION ALL
        SELECT system, niin, if(failed, count, 0), true FROM core.lifetimes
        UNION ALL
        SELECT system, niin, coalesce(total_failures, critical_failures, 0), true FROM core.failure_metrics
    )
    WHERE system = $system
    GROUP BY niin
),

listed AS (SELECT DISTINCT niin, true AS is_listed FROM core.placements WHERE system = $system)

SELECT
    coalesce(sum(failures), 0) AS failures,
    coalesce(sum(failures) FILTER (is_listed), 0) AS matched,
    count(*) FILTER (is_listed AND (failures > 0 OR is_stated)) AS parts_on_record,
    coalesce(list(niin ORDER BY failures DESC, niin) FILTER (is_listed IS NULL), []) AS recorded,
    coalesce(list(niin ORDER BY niin) FILTER (is_listed), []) AS listed
FROM recorded
FULL JOIN listed USING (niin);
