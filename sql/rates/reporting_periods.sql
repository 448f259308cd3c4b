-- Chooses the rows of failure_metrics that cover the most time without overlap.
-- Reads: core.failure_metrics, core.loaded_failure_metrics, core.successors
-- Makes: best_coverage, period_clusters, reported_metrics, reporting_periods
-- Changes: evidence, findings

-- One row for each row of failure_metrics: either counts with hours, or a bare MTBF, or unusable.
CREATE OR REPLACE TEMP TABLE reported_metrics AS
WITH counted AS (
    SELECT
        *,
        coalesce(critical_failures, total_failures - noncritical_failures) AS critical,
        coalesce(total_failures, critical_failures + noncritical_failures) AS total,
        if(getvariable('count_all'), coalesce(total, critical), coalesce(critical, total)) AS failures
    FROM core.failure_metrics
    WHERE system = getvariable('system')
        AND coalesce(end_date <= getvariable('cut'), $keep_undated OR energized_hours IS NULL)
        AND coalesce(start_date >= $since::DATE, $since::DATE IS NULL)
)

SELECT
    counted.*,
    CASE
        WHEN energized_hours > 0 AND failures IS NOT NULL THEN 'counts'
        WHEN mtbf_hours IS NOT NULL THEN 'mtbf'
    END AS kind,
    start_date IS NOT NULL AND end_date IS NOT NULL AS is_dated,
    -- Counts under a superseded number and under its successor are of different units, so add up.
    if(kind = 'counts', former.former_niin, NULL) AS former_niin
FROM counted
LEFT JOIN (
    SELECT file_id, row_number, min(old.niin) AS former_niin
    FROM core.loaded_failure_metrics AS loaded
    JOIN core.successors AS old ON old.system = loaded.system AND old.current_niin = loaded.niin
    WHERE list_contains(old.spellings, loaded.typed_niin)
    GROUP BY ALL
) AS former USING (file_id, row_number);

-- Periods that overlap, directly or through others, form a cluster, and are numbered by their end.
CREATE OR REPLACE TEMP TABLE period_clusters AS
WITH marked AS (
    SELECT
        *,
        coalesce(start_date > max(end_date) OVER earlier, true) AS opens_cluster
    FROM reported_metrics
    WHERE is_dated AND kind IS NOT NULL
    WINDOW earlier AS (
        PARTITION BY niin, kind, former_niin ORDER BY start_date, file_id, row_number
        ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
    )
),

clusters AS (
    SELECT
        *,
        count(*) FILTER (opens_cluster)
            OVER (ORDER BY niin, kind, former_niin, start_date, file_id, row_number) AS cluster
    FROM marked
),

numbered AS (
    SELECT
        cluster, start_date, end_date, file_id, row_number,
        row_number() OVER (
            PARTITION BY cluster
            ORDER BY
                end_date, start_date, file_id DESC, energized_hours DESC, failures DESC,
                mtbf_hours, row_number
        ) AS i
    FROM clusters
),

ends AS (SELECT cluster, end_date, max(i) AS i FROM numbered GROUP BY ALL)

SELECT
    numbered.*,
    numbered.end_date - numbered.start_date + 1 AS days,
    -- A day is worth a little more in a newer file, so that a correction wins a tie.
    100_000_000_000 + file_id AS day_worth,
    coalesce(apart.i, 0) AS last_apart,
    least(coalesce(touching.i, 0), numbered.i - 1) AS last_touching
FROM numbered
ASOF LEFT JOIN ends AS apart
    ON apart.cluster = numbered.cluster AND apart.end_date < numbered.start_date
ASOF LEFT JOIN ends AS touching
    ON touching.cluster = numbered.cluster AND touching.end_date <= numbered.start_date;

-- Weighted interval scheduling: the most days that the first i periods can cover. A period may
-- start on the day that the one before it ends, and that day then counts once.
CREATE OR REPLACE TEMP TABLE best_coverage AS
WITH RECURSIVE best (cluster, i, worth, is_taken, previous) USING KEY (cluster, i) AS (
    SELECT DISTINCT cluster, 0::BIGINT, 0::BIGINT, false, 0::BIGINT FROM period_clusters
    UNION ALL
    SELECT
        cluster,
        i,
        greatest(skipped, apart, touching),
        greatest(apart, touching) > skipped,
        CASE
            WHEN skipped >= greatest(apart, touching) THEN i - 1
            WHEN apart >= touching THEN last_apart
            ELSE last_touching
        END
    FROM (
        SELECT
            period.*,
            best.worth AS skipped,
            before_apart.worth + days * day_worth AS apart,
            before_touching.worth + (days - 1) * day_worth AS touching
        FROM best
        JOIN period_clusters AS period ON period.cluster = best.cluster AND period.i = best.i + 1
        JOIN recurring.best AS before_apart
            ON before_apart.cluster = period.cluster AND before_apart.i = period.last_apart
        JOIN recurring.best AS before_touching
            ON before_touching.cluster = period.cluster AND before_touching.i = period.last_touching
    )
)

FROM best;

-- One row for each period to use. Undated rows may overlap anything, so they serve only where
-- there is no dated one: their counts add up, and a bare MTBF comes from the newest file.
CREATE OR REPLACE TEMP TABLE reporting_periods AS
WITH RECURSIVE trail AS (
    SELECT cluster, max(i) AS i FROM best_coverage GROUP BY cluster
    UNION ALL
    SELECT cluster, previous FROM trail JOIN best_coverage USING (cluster, i) WHERE i > 0
),

chosen AS (
    SELECT file_id, row_number
    FROM trail
    JOIN best_coverage USING (cluster, i)
    JOIN period_clusters USING (cluster, i)
    WHERE is_taken
    UNION ALL
    SELECT file_id, row_number
    FROM reported_metrics
    WHERE kind IS NOT NULL
    WINDOW niin_and_kind AS (PARTITION BY niin, kind, former_niin)
    QUALIFY NOT bool_or(is_dated) OVER niin_and_kind
        AND (kind = 'counts' OR file_id = max(file_id) OVER niin_and_kind)
)

SELECT * FROM reported_metrics SEMI JOIN chosen USING (file_id, row_number);

INSERT INTO evidence
SELECT niin, 'failure_metrics', 4, sum(failures), ordered_sum(energized_hours)
FROM reporting_periods
WHERE kind = 'counts'
GROUP BY niin;

INSERT INTO findings
SELECT
    CASE
        WHEN kind IS NULL THEN 'period_without_rate'
        WHEN is_dated THEN 'overlapping_period'
        ELSE 'undated_period'
    END,
    niin, file_id, row_number
FROM reported_metrics
ANTI JOIN reporting_periods USING (file_id, row_number)
UNION ALL
SELECT if(getvariable('count_all'), 'critical_failures_only', 'total_failures_only'), niin, file_id, row_number
FROM reporting_periods
WHERE kind = 'counts' AND if(getvariable('count_all'), total, critical) IS NULL
UNION ALL
SELECT 'mtbf_disagrees', niin, file_id, row_number
FROM reporting_periods
WHERE kind = 'counts'
    AND failures > 0
    AND least(
        abs(mtbf_hours * critical / energized_hours - 1), abs(mtbf_hours * total / energized_hours - 1)
    ) > 0.05
UNION ALL
SELECT 'period_past_as_of', niin, file_id, row_number
FROM core.failure_metrics
WHERE system = getvariable('system')
    AND start_date < getvariable('cut')
    AND end_date > getvariable('cut')
UNION ALL
SELECT 'several_mtbfs', niin, file_id, row_number
FROM reporting_periods
WHERE kind = 'mtbf'
QUALIFY count(DISTINCT mtbf_hours) OVER (PARTITION BY niin) > 1;
