-- The lives of one slice of the tracked NIINs.
SET VARIABLE slice_from = $from_line;
SET VARIABLE slice_before = $before_line;

CREATE OR REPLACE TEMP MACRO in_slice(line) AS
line >= getvariable('slice_from') AND line < getvariable('slice_before');

-- One row for each stay of a part in a slot. Its start is NULL where the log does not show it:
-- a part found in place when observation began may have any age.
CREATE OR REPLACE TEMP TABLE stays AS
WITH moves AS (
    SELECT
        part, spell, slot, date, hours, serial, counts, by_serial,
        action = 'install' AS is_install,
        action = 'install'
            OR (action IN ('failure', 'preventive', 'no_fault') AND NOT by_serial) AS starts_stay
    FROM tracked_log
    JOIN logged_hours USING (spell, date)
    WHERE slot IS NOT NULL AND lines_to_sort > 0 AND in_slice(earlier_lines)
),

-- At one instant a part comes out before the next goes in.
in_order AS (
    SELECT
        *,
        lag(if(starts_stay, hours, NULL)) OVER by_slot AS started_hours,
        lag(if(is_install, serial, NULL)) OVER by_slot AS installed_serial,
        lag(true) OVER by_slot IS NULL AS is_first,
        lead(true) OVER by_slot IS NULL AS is_final
    FROM moves
    WINDOW by_slot AS (
        PARTITION BY part, spell, slot ORDER BY date, is_install, starts_stay, NOT counts, serial
    )
),

both_sides AS (
    SELECT in_order.*, spell_hours.* EXCLUDE (spell), is_after
    FROM in_order
    JOIN spell_hours USING (spell)
    CROSS JOIN (VALUES (false), (true)) AS sides (is_after)
    WHERE if(is_after, is_final AND starts_stay, NOT is_install OR started_hours IS NOT NULL)
)

SELECT
    part,
    spell,
    slot,
    if(is_after, closes, date) AS ended_on,
    CASE
        WHEN is_after THEN if(is_install, serial, NULL)
        WHEN is_install THEN installed_serial
        ELSE coalesce(serial, installed_serial)
    END AS serial,
    CASE
        WHEN is_after THEN hours
        WHEN is_first AND starts_new AND NOT by_serial THEN opens_hours
        ELSE started_hours
    END AS started_hours,
    if(is_after, closes_hours, hours) AS ended_hours,
    counts AND NOT is_after AS failed,
    is_after AND is_last AS is_fitted
FROM both_sides;

-- A serial keeps its age from stay to stay, and has none once a stay's start is unknown.
INSERT INTO lives
WITH aged AS (
    SELECT *, 0.0 AS entry_hours FROM stays WHERE serial IS NULL
    UNION ALL
    SELECT *, coalesce(sum(ended_hours - started_hours) OVER earlier, 0)
    FROM stays
    WHERE serial IS NOT NULL
    WINDOW earlier AS (
        PARTITION BY part, serial ORDER BY ended_on, is_fitted, started_hours
        ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
    )
    QUALIFY coalesce(bool_and(started_hours IS NOT NULL) OVER earlier, true)
)

SELECT
    niin, 'events', if(is_fitted, asset, NULL), entry_hours, entry_hours + ended_hours - started_hours,
    failed, is_fitted, 1
FROM aged
JOIN spells USING (spell)
JOIN tracked USING (part)
WHERE started_hours IS NOT NULL;

-- On an asset watched from new, the slots that the log never names hold their first parts still.
INSERT INTO lives
WITH seen AS (
    SELECT part, spell, count(DISTINCT slot) AS slots_seen
    FROM stays
    SEMI JOIN (FROM spells WHERE starts_new) USING (spell)
    GROUP BY ALL
)

SELECT
    niin, 'events', asset, 0, closes_hours - opens_hours, false, is_last,
    installed - coalesce(slots_seen, 0) AS untouched
FROM tracked
CROSS JOIN spell_hours
LEFT JOIN seen USING (part, spell)
WHERE in_slice(earlier_lines) AND starts_new AND NOT by_serial AND untouched > 0;

INSERT INTO findings
SELECT 'failure_at_age_zero', niin, NULL, NULL
FROM stays
JOIN tracked USING (part)
WHERE failed AND started_hours = ended_hours;

DROP TABLE stays;
