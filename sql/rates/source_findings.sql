-- Reports the failures that no rate counts.
-- Reads: best_evidence, evidence
-- Changes: findings

INSERT INTO findings
SELECT DISTINCT
    if(best.source IS NULL, 'failures_without_exposure', 'several_sources'), niin, NULL, NULL
FROM evidence
LEFT JOIN best_evidence AS best USING (niin)
WHERE evidence.failures > 0
    AND evidence.exposure_hours IS NOT NULL
    AND evidence.source IS DISTINCT FROM best.source;
