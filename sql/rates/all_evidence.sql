-- One row for each NIIN and source with exposure.
-- Reads: evidence

SELECT * FROM evidence WHERE exposure_hours > 0 ORDER BY niin, rank;
