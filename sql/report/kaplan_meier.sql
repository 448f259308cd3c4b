-- One row for each step of the system's Kaplan-Meier curves.
SELECT * EXCLUDE (system) FROM out.kaplan_meier WHERE system = $system ORDER BY niin, age_hours;
