-- One row for each NIIN's stored rate.
-- Reads: out.rates

SELECT * EXCLUDE (forecast) FROM out.rates WHERE system = $system ORDER BY niin;
