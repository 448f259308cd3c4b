SELECT * FROM out.plans WHERE system = $system ORDER BY plan_id DESC LIMIT 1;
