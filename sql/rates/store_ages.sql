-- Stores the present ages of the installed units, for parts whose rate changes with age.
-- Reads: best_evidence, lives, out.rates
-- Changes: out.ages

INSERT INTO out.ages
SELECT getvariable('system'), niin, asset, age_hours, sum(units)
FROM lives
SEMI JOIN best_evidence USING (niin, source)
SEMI JOIN (
    FROM out.rates WHERE system = getvariable('system') AND life_pattern <> 'constant'
) USING (niin)
WHERE is_installed
GROUP BY ALL
ORDER BY ALL;
