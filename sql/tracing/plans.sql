-- One row for each plan.
SELECT plan_id, system, systems, made_at, product_version, file_ids, settings, feasible,
    probability, method, standard_error, total_spares, total_cost, minimize
FROM out.plans
ORDER BY plan_id;
