SELECT * FROM out.plan_buy_order WHERE plan_id = $plan_id ORDER BY step;
