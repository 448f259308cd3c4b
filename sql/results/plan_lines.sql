SELECT * FROM out.plan_lines WHERE plan_id = $plan_id ORDER BY priority;
