-- One row: the orders for failures in a sample of the logs, how many follow another for the same
-- asset and part within a day, and how many would if each part's were spread at random.
WITH orders AS (
    SELECT
        asset, niin, min(date) AS date, min(position) AS position, min(serial) AS serial,
        job_id IS NOT NULL OR min(date)::TIME <> TIME '00:00' AS is_distinct
    FROM core.events
    WHERE system = $system AND action = 'failure' AND row_number <= $last_row
        AND list_contains($file_ids::BIGINT[], file_id)
    GROUP BY asset, niin, job_id, if(job_id IS NULL, events.date, NULL)
),

span AS (SELECT greatest(epoch(max(date) - min(date)) / 86400, 1) AS days FROM orders),

gaps AS (
    SELECT
        is_distinct
            AND date - lag(date) OVER in_turn <= INTERVAL 1 DAY
            AND coalesce(position = lag(position) OVER in_turn, true)
            AND coalesce(serial = lag(serial) OVER in_turn, true) AS is_close,
        -- Dates without a time put two whole days within a day of each other.
        1 - exp(-1.5 * (count(*) OVER (PARTITION BY asset, niin) - 1) / days) AS chance
    FROM orders, span
    WINDOW in_turn AS (PARTITION BY asset, niin ORDER BY date, position, serial)
)

SELECT
    count(*) AS orders,
    count(*) FILTER (is_close) AS close_orders,
    coalesce(sum(chance), 0) AS by_chance
FROM gaps;
