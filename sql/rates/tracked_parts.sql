-- Finds the NIINs whose lives the log shows. Returns the number of their lines to sort.
-- Reads: best_evidence, core.assumed_parts, fitted_niins, fitted_spans, log, logged_niins, spans
-- Makes: tracked_log, tracked_parts, tracked_spans
-- Changes: findings

-- One row for each NIIN whose units can be told apart in the log, and how. Idle units do not
-- age with the asset, so a NIIN in standby has no ages. One that never failed seldom needs any.
CREATE OR REPLACE TEMP TABLE tracked_parts AS
WITH known AS (
    SELECT
        *,
        CASE
            WHEN coalesce(most_units, installed) = 1 THEN 'single'
            WHEN lines IS NULL OR lines_with_position >= 0.95 * lines THEN 'position'
            WHEN lines_with_serial >= 0.95 * lines THEN 'serial'
        END AS tracked_by
    FROM logged_niins
    LEFT JOIN fitted_niins USING (niin)
    LEFT JOIN (SELECT fitment, max(span_units) AS most_units FROM fitted_spans GROUP BY fitment) USING (fitment)
    SEMI JOIN (FROM best_evidence WHERE source = 'events') USING (niin)
    WHERE (failures > 0 OR $with_unfailed) AND installed = operating AND tracked_by IS NOT NULL
        -- An assumed part may stand for any number of units.
        AND getvariable('system') NOT IN (SELECT system FROM core.assumed_parts)
)

SELECT
    row_number() OVER (ORDER BY niin)::INTEGER AS part,
    niin,
    fitment,
    installed,
    tracked_by = 'single' AS is_single,
    tracked_by = 'serial' AS by_serial,
    -- Only an install starts a serial's life.
    if(by_serial AND installs = 0, 0, coalesce(lines, 1)) AS lines_to_sort,
    sum(lines_to_sort) OVER (ORDER BY niin) - lines_to_sort AS earlier_lines,
    NOT is_single AND lines > if(by_serial, lines_with_serial, lines_with_position) AS lacks_slots
FROM known;

-- One row for each of them and each span in which its lives can be read, with the units there. The
-- log does not say which units a refit took out, and those that it put in are not as old as the asset.
CREATE OR REPLACE TEMP VIEW tracked_spans AS
SELECT part, span, installed AS span_units, false AS gains_units
FROM tracked_parts CROSS JOIN spans
WHERE fitment IS NULL
UNION ALL
SELECT part, span, span_units, gains_units
FROM tracked_parts JOIN fitted_spans USING (fitment)
WHERE NOT loses_units;

INSERT INTO findings
SELECT DISTINCT 'lives_cut_by_refit', niin, NULL, NULL
FROM tracked_parts JOIN fitted_spans USING (fitment)
WHERE loses_units;

-- One row for each of their events. Slots and serials are hashed, since numbers sort far quicker.
CREATE OR REPLACE TEMP VIEW tracked_log AS
WITH keyed AS (
    SELECT * REPLACE (hashed(unpadded(position)) AS position, hashed(unpadded(serial)) AS serial)
    FROM log
    JOIN tracked_parts USING (niin)
    WHERE span IS NOT NULL
)

SELECT *, CASE WHEN is_single THEN 0 WHEN quantity = 1 THEN if(by_serial, serial, position) END AS slot
FROM keyed;

INSERT INTO findings
SELECT 'event_without_copy', niin, file_id, row_number FROM tracked_log WHERE lacks_slots AND slot IS NULL;

SELECT coalesce(sum(lines_to_sort), 0) FROM tracked_parts;
