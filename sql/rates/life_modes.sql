-- One row for each failure mode of each NIIN that has several.
-- Reads: life_modes

SELECT part, failure_mode, failures FROM life_modes ORDER BY part, mode;
