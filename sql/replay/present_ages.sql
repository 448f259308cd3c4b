-- One row for each age of the units still fitted at the end of the evidence just gathered.
SELECT niin, asset, age_hours, sum(units)::BIGINT AS copies
FROM lives
SEMI JOIN best_evidence USING (niin, source)
WHERE is_installed AND units > 0
GROUP BY ALL
ORDER BY ALL;
