-- The meanings of format 1's columns for endurance results and plans.

COMMENT ON COLUMN out.endurance.days IS 'The days to last';
COMMENT ON COLUMN out.endurance.probability IS 'The chance of lasting them';
COMMENT ON COLUMN out.endurance.mean_days IS 'The mean life, in days; null if infinite';
COMMENT ON COLUMN out.endurance.sd_days IS 'The standard deviation of that life; null if infinite';
COMMENT ON COLUMN out.endurance.endurance_days IS 'The days reached with the target probability';
COMMENT ON COLUMN out.endurance.method IS 'exact, approximate, lower_bound or simulated';
COMMENT ON COLUMN out.endurance.standard_error IS 'The standard error of a simulated probability';
COMMENT ON COLUMN out.endurance.other_mtbf_days IS
    'Mean days between the failures that no spare repairs, if there are any';
COMMENT ON COLUMN out.endurance.verification IS
    'The probability found again by simulation, under --verify';
COMMENT ON COLUMN out.endurance.unrated_niins IS
    'The modelled NIINs that have no rate of their own';
COMMENT ON COLUMN out.endurance.other_failure_share IS
    'The chance that a failure which no spare repairs is what stops the system';
COMMENT ON COLUMN out.endurance.curve_days IS 'The days at which the survival curve is given';
COMMENT ON COLUMN out.endurance.curve IS 'The chance of lasting each of them';
COMMENT ON COLUMN out.endurance.screened_niins IS 'The NIINs that --max-mdbcf left out';

COMMENT ON COLUMN out.endurance_subsystems.block_id IS 'The subsystem''s block';
COMMENT ON COLUMN out.endurance_subsystems.name IS 'Its name';
COMMENT ON COLUMN out.endurance_subsystems.probability IS 'Its chance of lasting the days';
COMMENT ON COLUMN out.endurance_subsystems.mean_days IS 'The mean life, in days; null if infinite';
COMMENT ON COLUMN out.endurance_subsystems.sd_days IS
    'The standard deviation of that life; null if infinite';
COMMENT ON COLUMN out.endurance_subsystems.endurance_days IS
    'The days reached with the target probability';
COMMENT ON COLUMN out.endurance_subsystems.failure_share IS
    'The chance that it is what stops the system, however late';
COMMENT ON COLUMN out.endurance_subsystems.curve IS
    'Its chance at each of curve_days; empty unless it has one of the largest shares';

COMMENT ON COLUMN out.endurance_niins.installed IS
    'Units in the pool of one ship, or of the group if pooled';
COMMENT ON COLUMN out.endurance_niins.required IS 'Those that must work';
COMMENT ON COLUMN out.endurance_niins.operating IS 'Those that run, and so can fail';
COMMENT ON COLUMN out.endurance_niins.on_shelf IS 'The pool''s spares';
COMMENT ON COLUMN out.endurance_niins.rate_per_hour IS 'The failure rate of one unit';
COMMENT ON COLUMN out.endurance_niins.probability IS
    'The pool''s chance of lasting the days; null if it has no life of its own';
COMMENT ON COLUMN out.endurance_niins.mean_days IS 'The mean life, in days; null if infinite';
COMMENT ON COLUMN out.endurance_niins.sd_days IS
    'The standard deviation of that life; null if infinite';
COMMENT ON COLUMN out.endurance_niins.endurance_days IS
    'The days reached with the target probability';
COMMENT ON COLUMN out.endurance_niins.failure_share IS
    'The chance that it is what stops the system, however late';

COMMENT ON COLUMN out.plans.feasible IS 'Whether the target can be reached';
COMMENT ON COLUMN out.plans.probability IS 'The chance of lasting with this plan';
COMMENT ON COLUMN out.plans.best_probability IS
    'The highest chance that any list gives, if the target cannot be reached';
COMMENT ON COLUMN out.plans.reason IS 'Why it cannot';
COMMENT ON COLUMN out.plans.total_spares IS 'The spares to add, in all';
COMMENT ON COLUMN out.plans.total_cost IS 'Their cost, if every one has a price';
COMMENT ON COLUMN out.plans.total_weight IS 'Their weight, if every one has a weight';
COMMENT ON COLUMN out.plans.total_volume IS 'Their volume, if every one has a volume';
COMMENT ON COLUMN out.plans.minimize IS 'What the list makes least: cost, count, weight or volume';
COMMENT ON COLUMN out.plans.optimal IS 'Whether it is proven that no better list exists';
COMMENT ON COLUMN out.plans.gap IS
    'How far the list may be from the best, as a share; null with no bound';
COMMENT ON COLUMN out.plans.method IS 'exact, approximate, lower_bound or simulated';
COMMENT ON COLUMN out.plans.standard_error IS 'The standard error of a simulated probability';
COMMENT ON COLUMN out.plans.other_mtbf_days IS
    'Mean days between the failures that no spare repairs, if there are any';
COMMENT ON COLUMN out.plans.verification IS
    'The probability found again by simulation, under --verify';
COMMENT ON COLUMN out.plans.unrated_niins IS 'The modelled NIINs that have no rate of their own';
COMMENT ON COLUMN out.plans.point_probability IS 'The list''s chance under point rates';
COMMENT ON COLUMN out.plans.predictive_probability IS 'The list''s chance under predictive rates';
COMMENT ON COLUMN out.plans.pooling IS
    'A ship group''s totals with its spares kept apart and shared';
COMMENT ON COLUMN out.plans.without_spares_id IS 'The endurance_id of the stock on hand alone';
COMMENT ON COLUMN out.plans.with_spares_id IS 'The endurance_id of that stock with the list added';

COMMENT ON COLUMN out.plan_lines.on_hand IS 'The stock that the plan started from';
COMMENT ON COLUMN out.plan_lines.spares IS
    'Spares to add: for each ship, or for the group if pooled';
COMMENT ON COLUMN out.plan_lines.unit_cost IS 'The price of one';
COMMENT ON COLUMN out.plan_lines.total_cost IS 'The cost of the line, for all ships';
COMMENT ON COLUMN out.plan_lines.priority IS '1 for the line to buy first';
COMMENT ON COLUMN out.plan_lines.probability_lost IS
    'The fall in the chance of lasting without this line';
COMMENT ON COLUMN out.plan_lines.uncertainty_spares IS
    'How many more spares it has than in the plan made from point rates';
COMMENT ON COLUMN out.plan_lines.source IS 'Where the rate comes from, usually an input table';
COMMENT ON COLUMN out.plan_lines.failures IS 'The failures that the fit counted, in units';
COMMENT ON COLUMN out.plan_lines.exposure_hours IS 'Energised hours, summed over all units';
COMMENT ON COLUMN out.plan_lines.mdbcf_days IS 'Mean days between counted failures of one unit';
COMMENT ON COLUMN out.plan_lines.mdbcf_low_days IS 'The lower end of its 90% interval';
COMMENT ON COLUMN out.plan_lines.mdbcf_high_days IS
    'The upper end of its 90% interval; null with no failure';

COMMENT ON COLUMN out.plan_buy_order.step IS '1 for the purchase to make first';
COMMENT ON COLUMN out.plan_buy_order.spares IS 'How many to buy at this step';
COMMENT ON COLUMN out.plan_buy_order.probability IS 'The chance of lasting once they are bought';

COMMENT ON COLUMN out.plan_tradeoff.total IS 'The list''s total of what the plan makes least';
COMMENT ON COLUMN out.plan_tradeoff.total_spares IS 'The spares in the list';
COMMENT ON COLUMN out.plan_tradeoff.probability IS 'Its chance of lasting';
COMMENT ON COLUMN out.plan_tradeoff.changes IS
    'The change in each NIIN''s spares since the point before';
