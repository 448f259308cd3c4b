-- The system's stored fit, if it has one.
-- Reads: out.fits

SELECT * FROM out.fits WHERE system = $system;
