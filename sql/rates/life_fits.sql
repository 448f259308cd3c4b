-- One row for each NIIN's stored life fit.
-- Reads: out.lives

SELECT * FROM out.lives WHERE system = $system ORDER BY niin;
