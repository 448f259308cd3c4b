-- One row for each NIIN that differs between assets or over time.
-- Reads: fitted_niins

SELECT niin, fitment FROM fitted_niins;
