-- One row for each life of the given parts.
SELECT part, entry_hours, age_hours, failed, copies
FROM usable_lives
JOIN life_niins USING (niin)
WHERE part IN (SELECT unnest($parts));
