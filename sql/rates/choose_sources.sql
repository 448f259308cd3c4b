-- Chooses the one table that each NIIN's rate comes from.
-- Reads: evidence
-- Makes: best_evidence

-- One row for each NIIN with exposure, from its most detailed source, so no failure counts twice.
CREATE OR REPLACE TEMP TABLE best_evidence AS
FROM evidence
WHERE exposure_hours > 0
QUALIFY row_number() OVER (PARTITION BY niin ORDER BY rank) = 1;
