-- Chooses the one table that each NIIN's rate comes from.
-- Reads: evidence
-- Makes: best_evidence
-- Changes: findings

-- One row for each NIIN with exposure, from its most detailed source, so no failure counts twice.
CREATE OR REPLACE TEMP TABLE best_evidence AS
FROM evidence
WHERE exposure_hours > 0
QUALIFY row_number() OVER (PARTITION BY niin ORDER BY rank) = 1;

INSERT INTO findings
SELECT DISTINCT
    if(best.source IS NULL, 'failures_without_exposure', 'several_sources'), niin, NULL, NULL
FROM evidence
LEFT JOIN best_evidence AS best USING (niin)
WHERE evidence.failures > 0
    AND evidence.exposure_hours IS NOT NULL
    AND evidence.source IS DISTINCT FROM best.source;
