-- One row for each instant in a spell at which something was logged. A job is one repair.
-- Counting within a list is quicker than count(DISTINCT).
INSERT INTO logged_instants
SELECT
    spell,
    date,
    max(meter_hours) AS meter_hours,
    coalesce(list_unique(list(hash(job_id)) FILTER (counts AND job_id IS NOT NULL)), 0)
        + count(*) FILTER (counts AND job_id IS NULL) AS repairs
FROM log
WHERE spell IS NOT NULL AND date >= $from_date AND date < $before_date
GROUP BY spell, date;
