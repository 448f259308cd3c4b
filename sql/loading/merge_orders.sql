-- Of the orders for one asset and part that follow each other within a file's limit, the largest
-- counts. Orders that name different positions or serials are different failures.
CREATE OR REPLACE TEMP TABLE merged_orders AS
WITH failures AS (
    SELECT *, coalesce(job_id, date::VARCHAR) AS order_id
    FROM core.events
    JOIN limits USING (file_id)
    WHERE action = 'failure'
),

marked AS (
    SELECT
        *,
        coalesce(epoch(date - lag(date) OVER in_turn) > 3600 * hours, true) AS is_first
    FROM failures
    WINDOW in_turn AS (PARTITION BY system, asset, niin ORDER BY date, file_id, row_number)
),

grouped AS (
    SELECT
        *,
        count(*) FILTER (is_first) OVER (ORDER BY system, asset, niin, date, file_id, row_number)
            AS failure
    FROM marked
),

chosen AS (
    SELECT failure, first(order_id ORDER BY is_critical DESC, units DESC, opened, order_id) AS kept_id
    FROM (
        SELECT
            failure, order_id, sum(quantity) AS units, min(date) AS opened,
            bool_or(severity = 'critical') AS is_critical
        FROM grouped
        GROUP BY failure, order_id
    )
    GROUP BY failure
),

in_one_place AS (
    SELECT failure
    FROM grouped
    GROUP BY failure
    HAVING count(DISTINCT position) <= 1 AND count(DISTINCT serial) <= 1
)

SELECT file_id, row_number
FROM grouped
JOIN chosen USING (failure)
SEMI JOIN in_one_place USING (failure)
WHERE order_id <> kept_id;

DELETE FROM core.netted_events
WHERE (file_id, row_number) IN (SELECT (file_id, row_number) FROM merged_orders);

INSERT INTO core.netted_events SELECT file_id, row_number, 0, 'merged' FROM merged_orders;
