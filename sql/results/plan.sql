SELECT * FROM out.plans WHERE plan_id = $plan_id;
