-- One row for each file with rows that bear on a NIIN, and the part that they play.
WITH unobserved AS (
    SELECT file_id, row_number
    FROM out.findings
    WHERE system = $system
        AND niin = $niin
        AND finding IN ('event_outside_window', 'event_on_unknown_asset', 'failure_of_its_part')
),

records AS (
    SELECT file_id, row_number, action = 'failure' AS is_failure, date AS happened_on,
        severity = 'critical' OR $count_all AS counts
    FROM core.events
    WHERE $source = 'events' AND system = $system AND niin = $niin
    UNION ALL
    SELECT file_id, row_number, failed, if(failed, coalesce(failed_on, removed_on), installed_on), true
    FROM core.installations
    WHERE $source = 'installations' AND system = $system AND niin = $niin
    UNION ALL
    SELECT file_id, row_number, failed, NULL, true
    FROM core.lifetimes
    WHERE $source = 'lifetimes' AND system = $system AND niin = $niin
),

roles (file_id, row_number, role) AS (
    SELECT
        file_id,
        row_number,
        CASE
            WHEN unobserved.file_id IS NOT NULL OR happened_on::DATE > $as_of::DATE THEN 'left out'
            WHEN is_failure AND counts THEN 'failures'
            ELSE 'other records'
        END
    FROM records
    LEFT JOIN unobserved USING (file_id, row_number)
    UNION ALL
    SELECT file_id, row_number, if(mtbf_hours IS NULL, 'periods', 'given MTBF')
    FROM out.periods
    WHERE system = $system AND niin = $niin AND ($source = 'failure_metrics' OR mtbf_hours IS NOT NULL)
    UNION ALL
    SELECT file_id, row_number, 'left out'
    FROM core.failure_metrics
    ANTI JOIN out.periods USING (file_id, row_number)
    WHERE $source = 'failure_metrics' AND system = $system AND niin = $niin
    UNION ALL
    SELECT file_id, row_number, 'exposure'
    FROM core.assets
    ANTI JOIN core.assumed_assets USING (file_id, row_number)
    WHERE system = $system
        AND (
            $source = 'events'
            OR $source = 'installations' AND core.id_key(asset) IN (
                SELECT core.id_key(asset) FROM core.installations WHERE system = $system AND niin = $niin
            )
        )
    UNION ALL
    SELECT file_id, row_number, 'stock' FROM core.stock WHERE system = $system AND niin = $niin
    UNION ALL
    SELECT file_id, row_number, 'impact' FROM core.impact WHERE system = $system AND niin = $niin
)

SELECT role, file_id, list(row_number ORDER BY row_number) AS "rows"
FROM roles
GROUP BY role, file_id
ORDER BY file_id, role;
