-- One row for each step of the fleet's mean cumulative function.
SELECT * EXCLUDE (system) FROM out.cumulative_repairs WHERE system = $system ORDER BY age_hours;
