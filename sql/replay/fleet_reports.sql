-- One row for each period and each NIIN with reports that lie inside it: their hours and failures.
SELECT period, niin, ordered_sum(energized_hours) AS hours, sum(failures)::BIGINT AS units
FROM reporting_periods
JOIN replay_periods ON start_date >= starts AND end_date < ends
WHERE kind = 'counts'
GROUP BY ALL;
