-- One row for each member of the families of a plan that hold a NIIN.
SELECT * EXCLUDE (plan_id)
FROM out.plan_families
WHERE plan_id = $plan_id
    AND family_niin IN (SELECT family_niin FROM out.plan_families WHERE plan_id = $plan_id AND niin = $niin)
ORDER BY rowid;
