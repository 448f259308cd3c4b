-- One row for each dated reporting period, those that most NIINs use first.
SELECT start_date, end_date
FROM reporting_periods
WHERE kind = 'counts' AND start_date <= end_date
GROUP BY start_date, end_date
ORDER BY count(*) DESC, end_date - start_date, start_date;
