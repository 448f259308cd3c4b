-- One row for each life of the given parts, in an order that gives the same sums on every run.
-- Reads: life_niins, lives

SELECT part, entry_hours, age_hours, failed, units
FROM lives
JOIN (FROM life_niins WHERE part IN (SELECT unnest($parts))) USING (niin, source)
WHERE age_hours > entry_hours
ORDER BY ALL;
