-- Failures, exposure and lives from the lifetimes table.
-- Reads: core.lifetimes
-- Makes: stated_lives
-- Changes: evidence, findings, lives

-- One row for each life. A failure found at an inspection lies after its last good time.
CREATE OR REPLACE TEMP TABLE stated_lives AS
SELECT
    * REPLACE (
        if(failed AND last_good_hours IS NOT NULL, greatest(last_good_hours, entry_age_hours), age_hours)
            AS last_good_hours
    )
FROM core.lifetimes
WHERE system = getvariable('system');

INSERT INTO lives
SELECT
    niin, 'lifetimes', NULL, entry_age_hours, age_hours, failed, false, count,
    if(failed, failure_mode, NULL), last_good_hours
FROM stated_lives;

-- Such a failure counts the hours that it is expected to have run at the rate that results, which
-- makes that the likeliest rate (the EM algorithm). It starts from the middle of the interval.
INSERT INTO evidence
WITH RECURSIVE certain AS (
    SELECT
        niin,
        coalesce(sum(count) FILTER (failed), 0) AS failures,
        ordered_sum((last_good_hours - entry_age_hours) * count) AS hours
    FROM stated_lives
    GROUP BY niin
),

intervals AS (
    SELECT niin, age_hours - last_good_hours AS width, sum(count) AS count
    FROM stated_lives
    WHERE width > 0
    GROUP BY ALL
),

rounds (niin, round, unseen_hours) AS (
    SELECT niin, 0, ordered_sum(count * width / 2) FROM intervals GROUP BY niin
    UNION ALL
    SELECT niin, round + 1, ordered_sum(count * width * if(x < 1e-4, 0.5, 1 / x - 1 / (exp(x) - 1)))
    FROM (
        SELECT niin, round, count, width, least(width * failures / (hours + unseen_hours), 700) AS x
        FROM rounds
        JOIN certain USING (niin)
        JOIN intervals USING (niin)
        -- If every unit had failed by its first inspection, no rate is likeliest.
        WHERE round < 40 AND hours > 0
    )
    GROUP BY niin, round
)

SELECT niin, 'lifetimes', 1, failures, hours + coalesce(arg_max(unseen_hours, round), 0)
FROM certain
LEFT JOIN rounds USING (niin)
GROUP BY niin, failures, hours;

INSERT INTO findings
SELECT 'failure_at_age_zero', niin, file_id, row_number
FROM core.lifetimes
WHERE system = getvariable('system') AND failed AND age_hours = entry_age_hours;
