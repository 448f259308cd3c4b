-- One row for each NIIN and kind of draw that is no failure.
SELECT * EXCLUDE (system) FROM out.planned_draws WHERE system = $system ORDER BY niin, action;
