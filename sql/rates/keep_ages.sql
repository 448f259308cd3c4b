-- Present ages matter only for parts whose rate changes with age.
INSERT INTO out.ages
SELECT getvariable('system'), niin, asset, age_hours, sum(copies)
FROM lives
SEMI JOIN best_evidence USING (niin, source)
SEMI JOIN (
    FROM out.rates WHERE system = getvariable('system') AND life_pattern <> 'constant'
) USING (niin)
WHERE is_fitted
GROUP BY ALL
ORDER BY ALL;
