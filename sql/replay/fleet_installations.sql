-- One row for each period and each NIIN installed in it: the whole fleet's hours and failures.
SELECT
    period,
    niin,
    ordered_sum(greatest(hours_between(greatest(starts, installed_on), least(ends, ended_on)), 0)) AS hours,
    count(*) FILTER (failed AND stated_end >= starts AND stated_end < ends) AS units
FROM timed_installations
JOIN replay_periods ON installed_on < ends AND ended_on >= starts
GROUP BY ALL;
