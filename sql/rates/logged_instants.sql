-- One row for each instant in a span at which something was logged. A job is one repair.
-- Counting within a list is quicker than count(DISTINCT).
-- Reads: log
-- Changes: logged_instants

INSERT INTO logged_instants
SELECT
    span,
    date,
    max(meter_hours) AS meter_hours,
    coalesce(list_unique(list(hashed(job_id)) FILTER (counts AND job_id IS NOT NULL)), 0)
        + count(*) FILTER (counts AND job_id IS NULL) AS repairs
FROM log
WHERE span IS NOT NULL AND date >= $from_date AND date < $before_date
GROUP BY span, date;
