-- The lives of one slice of the tracked NIINs.
-- Reads: fitted_spans, logged_hours, span_hours, spans, tracked_log, tracked_parts, tracked_spans
-- Makes: logged_installations
-- Changes: findings, lives

SET VARIABLE slice_from = $from_line;
SET VARIABLE slice_before = $before_line;

CREATE OR REPLACE TEMP MACRO in_slice(line) AS
line >= getvariable('slice_from') AND line < getvariable('slice_before');

-- One row for each installation of a part in a slot. Its start is NULL where the log does not show it:
-- a part found in place when observation began may have any age.
CREATE OR REPLACE TEMP TABLE logged_installations AS
WITH moves AS (
    SELECT
        part, fitment, span, slot, date, hours, serial, counts, by_serial, failure_mode,
        action = 'install' AS is_install,
        action = 'install'
            OR (action IN ('failure', 'preventive', 'no_fault') AND NOT by_serial) AS starts_installation
    FROM tracked_log
    JOIN logged_hours USING (span, date)
    WHERE slot IS NOT NULL AND lines_to_sort > 0 AND in_slice(earlier_lines)
),

-- At one instant a part comes out before the next goes in.
in_order AS (
    SELECT
        *,
        lag(if(starts_installation, hours, NULL)) OVER by_slot AS started_hours,
        lag(if(is_install, serial, NULL)) OVER by_slot AS installed_serial,
        lag(true) OVER by_slot IS NULL AS is_first,
        lead(true) OVER by_slot IS NULL AS is_final
    FROM moves
    WINDOW by_slot AS (
        PARTITION BY part, span, slot ORDER BY date, is_install, starts_installation, NOT counts, serial, failure_mode
    )
),

both_sides AS (
    SELECT in_order.*, span_hours.* EXCLUDE (span), coalesce(gains_units, false) AS gains_units, is_after
    FROM in_order
    JOIN span_hours USING (span)
    LEFT JOIN fitted_spans USING (fitment, span)
    CROSS JOIN (VALUES (false), (true)) AS sides (is_after)
    WHERE if(is_after, is_final AND starts_installation, NOT is_install OR started_hours IS NOT NULL)
        AND (fitment IS NULL OR NOT loses_units)
)

SELECT
    part,
    span,
    slot,
    if(is_after, closes, date) AS ended_on,
    CASE
        WHEN is_after THEN if(is_install, serial, NULL)
        WHEN is_install THEN installed_serial
        ELSE coalesce(serial, installed_serial)
    END AS serial,
    CASE
        WHEN is_after THEN hours
        WHEN is_first AND starts_new AND NOT gains_units AND NOT by_serial THEN opens_hours
        ELSE started_hours
    END AS started_hours,
    if(is_after, closes_hours, hours) AS ended_hours,
    counts AND NOT is_after AS failed,
    if(failed, failure_mode, NULL) AS failure_mode,
    is_after AND is_last AS is_installed
FROM both_sides;

-- A serial keeps its age across installations, and has none once the start of one is unknown.
INSERT INTO lives
WITH aged AS (
    SELECT *, 0.0 AS entry_hours FROM logged_installations WHERE serial IS NULL
    UNION ALL
    SELECT *, coalesce(sum(ended_hours - started_hours) OVER earlier, 0)
    FROM logged_installations
    WHERE serial IS NOT NULL
    WINDOW earlier AS (
        PARTITION BY part, serial ORDER BY ended_on, is_installed, started_hours
        ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
    )
    QUALIFY coalesce(bool_and(started_hours IS NOT NULL) OVER earlier, true)
)

SELECT
    niin, 'events', if(is_installed, asset, NULL), entry_hours, entry_hours + ended_hours - started_hours,
    failed, is_installed, 1, failure_mode, NULL
FROM aged
JOIN spans USING (span)
JOIN tracked_parts USING (part)
WHERE started_hours IS NOT NULL;

-- On an asset observed from new, the slots that the log never names hold their first parts still.
INSERT INTO lives
WITH seen AS (
    SELECT part, span, count(DISTINCT slot) AS slots_seen
    FROM logged_installations
    SEMI JOIN (FROM spans WHERE starts_new) USING (span)
    GROUP BY ALL
)

SELECT
    niin, 'events', asset, 0, closes_hours - opens_hours, false, is_last,
    span_units - coalesce(slots_seen, 0) AS untouched, NULL, NULL
FROM tracked_parts
JOIN tracked_spans USING (part)
JOIN span_hours USING (span)
LEFT JOIN seen USING (part, span)
WHERE in_slice(earlier_lines) AND starts_new AND NOT gains_units AND NOT by_serial AND untouched > 0;

INSERT INTO findings
SELECT 'failure_at_age_zero', niin, NULL, NULL
FROM logged_installations
JOIN tracked_parts USING (part)
WHERE failed AND started_hours = ended_hours;

DROP TABLE logged_installations;
