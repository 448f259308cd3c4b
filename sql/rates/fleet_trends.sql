-- The stored trend of the system's fleet, if it has one.
-- Reads: out.fleet_trends

SELECT * FROM out.fleet_trends WHERE system = $system;
