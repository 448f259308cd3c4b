-- One row for each life of the given parts, in an order that gives the same sums on every run.
-- Reads: life_modes, life_niins, lives

SELECT
    life_niins.part, entry_hours, age_hours, failed, units,
    coalesce(last_good_hours, age_hours) AS last_good_hours,
    if(failed, coalesce(mode, 0), 0) AS mode
FROM lives
JOIN (FROM life_niins WHERE part IN (SELECT unnest($parts))) AS life_niins USING (niin, source)
LEFT JOIN life_modes
    ON life_modes.part = life_niins.part AND life_modes.failure_mode IS NOT DISTINCT FROM lives.failure_mode
WHERE age_hours > entry_hours
ORDER BY ALL;
