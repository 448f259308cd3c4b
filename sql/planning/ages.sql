-- One row for each age of the copies still fitted, for the NIINs whose rate changes with age.
SELECT ages.niin, ages.asset, ages.age_hours, sum(ages.copies)::BIGINT AS copies
FROM out.ages
JOIN out.rates USING (system, niin)
WHERE system = $system AND rates.life_pattern IN ('wear_out', 'infant_mortality') AND ages.copies > 0
GROUP BY ALL
ORDER BY ALL;
