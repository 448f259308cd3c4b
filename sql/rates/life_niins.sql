-- A life of no length counts in the rate, but cannot enter a life fit.
CREATE OR REPLACE TEMP VIEW usable_lives AS
FROM lives SEMI JOIN best_evidence USING (niin, source) WHERE age_hours > entry_hours;

-- One row for each NIIN with a failure of known age.
CREATE OR REPLACE TEMP TABLE life_niins AS
SELECT
    row_number() OVER (ORDER BY niin) - 1 AS part,
    niin,
    count(*) AS row_count,
    sum(copies)::BIGINT AS lives,
    sum(copies) FILTER (failed)::BIGINT AS failures
FROM usable_lives
GROUP BY niin
HAVING failures > 0;

FROM life_niins ORDER BY part;
