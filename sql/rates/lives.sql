-- One row for each life of the given parts, in an order that gives the same sums on every run.
SELECT part, entry_hours, age_hours, failed, copies
FROM lives
JOIN (FROM life_niins WHERE part IN (SELECT unnest($parts))) USING (niin, source)
WHERE age_hours > entry_hours
ORDER BY ALL;
