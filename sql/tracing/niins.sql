-- One row for each NIIN that a system lists, has a rate for, or has ever planned.
SELECT system, niin FROM core.placements
UNION
SELECT system, niin FROM out.rates
UNION
SELECT system, niin FROM out.plans JOIN out.plan_lines USING (plan_id)
ORDER BY ALL;
