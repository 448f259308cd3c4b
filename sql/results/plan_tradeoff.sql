SELECT * FROM out.plan_tradeoff WHERE plan_id = $plan_id ORDER BY total;
