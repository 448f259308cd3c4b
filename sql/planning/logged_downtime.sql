-- One row for each modelled NIIN with failures in the log: the hours of downtime for each failed
-- part that has any. No hour of an asset counts twice, whether on several lines or in several jobs.
-- `modelled` has each NIIN and whether its every failure stops the system. Those that do are
-- merged apart from the rest, so that parts changed alongside take none of their hours.
WITH lines AS (
    SELECT
        *,
        coalesce('job ' || job_id, 'line ' || file_id || ' ' || row_number) AS job,
        epoch(date) / 3600 AS start_hour
    FROM core.events
    WHERE system = $system AND ($as_of::DATE IS NULL OR date::DATE <= $as_of::DATE)
),

-- A job's downtime may stand on every line, or on only one.
jobs AS (
    SELECT
        asset,
        job,
        min(start_hour) FILTER (action = 'failure') AS start_hour,
        coalesce(max(downtime_hours) FILTER (action = 'failure'), max(downtime_hours)) AS hours
    FROM lines
    GROUP BY asset, job
),

failures AS (
    SELECT asset, job, niin, stops, quantity
    FROM lines
    JOIN modelled USING (niin)
    WHERE action = 'failure' AND quantity > 0 AND ($count_all OR severity = 'critical')
),

spans AS (
    SELECT asset, job, stops, start_hour, hours, sum(quantity) AS parts
    FROM failures
    JOIN jobs USING (asset, job)
    WHERE hours IS NOT NULL
    GROUP BY ALL
),

openings AS (
    SELECT *, coalesce(start_hour >= max(start_hour + hours) OVER earlier, true) AS opens_outage
    FROM spans
    WINDOW earlier AS (
        PARTITION BY asset, stops ORDER BY start_hour, job
        ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
    )
),

outages AS (
    SELECT
        *,
        sum(opens_outage::INTEGER) OVER (PARTITION BY asset, stops ORDER BY start_hour, job) AS outage
    FROM openings
),

-- An outage is shared among its jobs by their lengths, and a job's share among its failed parts.
shares AS (
    SELECT
        asset,
        job,
        stops,
        hours AS job_hours,
        hours / parts * coalesce(
            (max(start_hour + hours) OVER whole - min(start_hour) OVER whole)
                / nullif(sum(hours) OVER whole, 0),
            0
        ) AS hours_per_part
    FROM outages
    WINDOW whole AS (PARTITION BY asset, stops, outage)
)

SELECT
    niin,
    round(sum(hours_per_part * quantity) / sum(quantity) FILTER (job_hours IS NOT NULL), 6)
        AS logged_hours,
    max(job_hours) AS longest_job_hours,
    coalesce(sum(hours_per_part * quantity), 0) AS total_logged_hours,
    coalesce(sum(quantity) FILTER (job_hours IS NOT NULL), 0)::BIGINT AS timed_failures,
    coalesce(sum(quantity) FILTER (job_hours IS NULL), 0)::BIGINT AS untimed_failures
FROM failures
LEFT JOIN shares USING (asset, job, stops)
GROUP BY niin
ORDER BY niin;
