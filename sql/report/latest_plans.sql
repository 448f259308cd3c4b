-- One row for each system that has a plan.
SELECT system, max(plan_id) AS plan_id FROM out.plans GROUP BY system ORDER BY system;
