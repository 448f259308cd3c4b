-- The system's latest availability, if it has one.
SELECT * FROM out.availability WHERE system = $system ORDER BY availability_id DESC LIMIT 1;
