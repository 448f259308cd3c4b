-- One row: the hours that some NIINs' failures kept assets down, with overlaps counted once.
WITH failures AS (
    SELECT
        asset,
        quantity,
        epoch(date) / 3600 AS from_hours,
        from_hours + coalesce(downtime_hours, 0) AS to_hours,
        -- A job's downtime often stands on only one of its lines.
        downtime_hours IS NOT NULL
            OR (job_id IS NOT NULL AND count(downtime_hours) OVER (PARTITION BY asset, job_id) > 0)
            AS is_timed
    FROM core.events
    WHERE system = $system
        AND action = 'failure'
        AND niin IN (SELECT unnest($niins::VARCHAR[]))
        AND ($count_all OR severity = 'critical')
        AND ($as_of::DATE IS NULL OR date::DATE <= $as_of::DATE)
),

covered AS (
    SELECT
        *,
        max(to_hours) OVER (
            PARTITION BY asset ORDER BY from_hours, to_hours
            ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
        ) AS covered_to_hours
    FROM failures
)

SELECT
    coalesce(fsum(greatest(to_hours - greatest(from_hours, covered_to_hours), 0)), 0) AS hours,
    coalesce(sum(quantity) FILTER (is_timed), 0)::BIGINT AS timed_failures,
    coalesce(sum(quantity) FILTER (NOT is_timed), 0)::BIGINT AS untimed_failures
FROM covered;
