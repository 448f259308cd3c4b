-- Deletes a system's stored fit.
-- Changes: out.ages, out.cumulative_repairs, out.findings, out.fits, out.fleet_trends,
--     out.kaplan_meier, out.lives, out.periods, out.planned_draws, out.rates, out.trends

DELETE FROM out.fits WHERE system = $system;
DELETE FROM out.rates WHERE system = $system;
DELETE FROM out.periods WHERE system = $system;
DELETE FROM out.findings WHERE system = $system;
DELETE FROM out.lives WHERE system = $system;
DELETE FROM out.kaplan_meier WHERE system = $system;
DELETE FROM out.ages WHERE system = $system;
DELETE FROM out.trends WHERE system = $system;
DELETE FROM out.fleet_trends WHERE system = $system;
DELETE FROM out.cumulative_repairs WHERE system = $system;
DELETE FROM out.planned_draws WHERE system = $system;
