-- Numbers the NIINs whose lives can be fitted.
-- Reads: best_evidence, lives
-- Makes: life_modes, life_niins

-- One row for each NIIN with a failure of known age. A life of no length counts in the rate, but
-- cannot enter a life fit.
CREATE OR REPLACE TEMP TABLE life_niins AS
WITH tallies AS (
    SELECT
        niin,
        source,
        count(*) AS row_count,
        sum(units)::BIGINT AS lives,
        sum(units * failed::INTEGER)::BIGINT AS failures
    FROM lives
    WHERE age_hours > entry_hours
    GROUP BY niin, source
)

SELECT (row_number() OVER (ORDER BY niin) - 1)::INTEGER AS part, *
FROM tallies
SEMI JOIN best_evidence USING (niin, source)
WHERE failures > 0 OR $with_unfailed;

-- One row for each failure mode of a NIIN that has several, numbered from the commonest.
CREATE OR REPLACE TEMP TABLE life_modes AS
SELECT
    part,
    failure_mode,
    sum(units)::BIGINT AS failures,
    row_number() OVER (PARTITION BY part ORDER BY sum(units) DESC, failure_mode) - 1 AS mode
FROM lives
JOIN life_niins USING (niin, source)
WHERE failed AND age_hours > entry_hours
GROUP BY part, failure_mode
QUALIFY count(*) OVER (PARTITION BY part) > 1;

SELECT * EXCLUDE (source) FROM life_niins ORDER BY part;
