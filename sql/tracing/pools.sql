-- One row for each modelled NIIN of a plan, or for the one asked for, as the plan saw it.
SELECT
    pools.niin, pools.nomenclature, installed, required, operating, rate_per_hour,
    pools.probability, failure_share,
    coalesce(lines.spares, 0) AS spares,
    on_shelf - coalesce(lines.spares, 0) AS on_hand,
    lines.unit_cost, lines.total_cost, lines.priority, lines.probability_lost
FROM out.plans
JOIN out.endurance_niins AS pools ON pools.endurance_id = plans.with_spares_id
LEFT JOIN out.plan_lines AS lines ON lines.plan_id = plans.plan_id AND lines.niin = pools.niin
WHERE plans.plan_id = $plan_id AND pools.niin = coalesce($niin, pools.niin)
ORDER BY pools.niin;
