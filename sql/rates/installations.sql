-- Failures, exposure and lives from the installations table.
-- Reads: clock, core.installations, observation_periods
-- Makes: timed_installations
-- Changes: evidence, findings, lives

-- One row for each installation, up to the end of observation. It ends at failed_on if that is
-- given, else at removed_on. On a known asset its length is in energised hours, and an open one
-- ends with the asset's records, after which no failure could have been seen.
CREATE OR REPLACE TEMP TABLE timed_installations AS
WITH observed AS (
    SELECT asset_key, asset_name, min(opens) AS observed_from, max(closes) AS observed_to
    FROM observation_periods
    GROUP BY ALL
),

bounded AS (
    SELECT
        * REPLACE (unpadded(serial) AS serial, unpadded(position) AS position),
        coalesce(failed_on, removed_on) AS stated_end,
        least(coalesce(stated_end, observed_to), getvariable('cut')) AS ended_on
    FROM core.installations
    LEFT JOIN observed ON asset_name = unpadded(asset)
    WHERE system = getvariable('system') AND installed_on < getvariable('failures_before')
)

SELECT
    bounded.* REPLACE (failed AND stated_end < getvariable('failures_before') AS failed),
    coalesce(stated_end >= getvariable('failures_before'), true) AS is_open,
    greatest(coalesce(ending.hours - starting.hours, hours_between(installed_on, ended_on)), 0) AS hours
FROM bounded
LEFT JOIN clock AS starting ON starting.asset_key = bounded.asset_key AND starting.instant = installed_on
LEFT JOIN clock AS ending ON ending.asset_key = bounded.asset_key AND ending.instant = ended_on;

INSERT INTO evidence
SELECT niin, 'installations', 2, count(*) FILTER (failed), ordered_sum(hours)
FROM timed_installations
GROUP BY niin;

-- A serial keeps its age, even after a failure, and enters each later installation left-truncated.
-- Exports often close every open installation on their last date, so those count as still installed.
INSERT INTO lives
SELECT
    niin,
    'installations',
    asset,
    if(serial IS NULL, 0, coalesce(sum(hours) OVER earlier, 0)) AS entry_hours,
    entry_hours + hours,
    failed,
    NOT failed AND (is_open OR ended_on = max(stated_end) OVER () AND NOT bool_or(is_open) OVER ()),
    1,
    NULL,
    NULL
FROM timed_installations
WINDOW earlier AS (
    PARTITION BY niin, serial ORDER BY installed_on, ended_on, failed
    ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
);

INSERT INTO findings
SELECT 'overlapping_stay', niin, file_id, row_number
FROM timed_installations
WINDOW
    of_serial AS (
        PARTITION BY niin, serial ORDER BY installed_on, ended_on
        ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
    ),
    in_position AS (
        PARTITION BY niin, unpadded(asset), position ORDER BY installed_on, ended_on
        ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
    )
QUALIFY (serial IS NOT NULL AND installed_on < max(ended_on) OVER of_serial)
    OR (position IS NOT NULL AND installed_on < max(ended_on) OVER in_position)
UNION ALL
SELECT 'stay_before_window', niin, file_id, row_number
FROM timed_installations
WHERE installed_on::DATE < observed_from::DATE
UNION ALL
SELECT 'failure_at_age_zero', niin, file_id, row_number FROM timed_installations WHERE failed AND hours = 0
UNION ALL
SELECT if(failed_on < removed_on, 'failed_before_removal', 'failed_after_removal'), niin, file_id, row_number
FROM timed_installations
WHERE failed_on <> removed_on;
