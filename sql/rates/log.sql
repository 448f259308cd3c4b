-- Matches each event to its asset's span of observation. Returns the number of events.
-- Reads: core.assembly_parts, core.events, core.placements, raw.events, spans
-- Makes: log, logged_instants, repeated_failures, spanned_events, spans_by_spelling
-- Changes: findings

-- The offset that ends a written time, such as +10:00 or -0500. NULL if it has none.
CREATE OR REPLACE TEMP MACRO zone_part(text, part) AS
regexp_extract(text, '(?:\d:\d\d|T\d{4})[^+-]*([+-])(\d\d):?(\d\d)?\s*$', part);

CREATE OR REPLACE TEMP MACRO utc_offset(text) AS
to_minutes(
    if(zone_part(text, 1) = '-', -1, 1)
    * (60 * try_cast(zone_part(text, 2) AS INTEGER) + coalesce(try_cast(zone_part(text, 3) AS INTEGER), 0))
);

-- One row for each way that the log spells an asset, and each of that asset's spans.
CREATE OR REPLACE TEMP TABLE spans_by_spelling AS
SELECT logged.asset AS spelling, span, date_trunc('day', opens) AS events_from, events_before
FROM (SELECT DISTINCT asset FROM core.events WHERE system = getvariable('system')) AS logged
JOIN spans ON spans.asset_name = unpadded(logged.asset);

-- Times are stored in UTC, which can carry an event over the edge of a span although its own date
-- is inside. The span is stretched to take it in. Only the file's text still has the zone.
UPDATE spans_by_spelling
SET
    events_from = least(events_from, zoned.first_instant),
    events_before = greatest(events_before, zoned.last_instant + INTERVAL 1 MICROSECOND)
FROM (
    WITH edges AS (
        SELECT *, unnest([events_from - INTERVAL 1 DAY, events_before])::DATE AS day FROM spans_by_spelling
    ),

    just_outside AS MATERIALIZED (
        SELECT edges.*, events.date, file_id, row_number
        FROM core.events
        JOIN edges ON spelling = asset AND day = date::DATE
        WHERE system = getvariable('system') AND date <> day
    )

    SELECT spelling, span, min(just_outside.date) AS first_instant, max(just_outside.date) AS last_instant
    FROM just_outside
    JOIN raw.events AS written USING (file_id, row_number)
    WHERE just_outside.date + utc_offset(written.date) >= events_from
        AND just_outside.date + utc_offset(written.date) < events_before
    GROUP BY ALL
) AS zoned
WHERE zoned.spelling = spans_by_spelling.spelling AND zoned.span = spans_by_spelling.span;

-- One row for each event, with the span in which it falls, if any.
CREATE OR REPLACE TEMP VIEW spanned_events AS
SELECT
    events.*,
    span,
    action = 'failure' AND (getvariable('count_all') OR severity = 'critical') AS counts
FROM core.events
LEFT JOIN spans_by_spelling ON spelling = asset AND date >= events_from AND date < events_before
WHERE system = getvariable('system') AND (span IS NOT NULL OR date < getvariable('failures_before'));

-- One row for each failure of an assembly that the log also has against a modelled part inside
-- it: in the same job or, where either line names no job, on the same asset and day.
CREATE OR REPLACE TEMP TABLE repeated_failures AS
WITH inside AS MATERIALIZED (
    SELECT assembly_niin, niin
    FROM core.assembly_parts
    SEMI JOIN (FROM core.placements WHERE is_modelled) USING (system, niin)
    WHERE system = getvariable('system')
),

lines AS MATERIALIZED (
    SELECT file_id, row_number, niin, span, job_id, date::DATE AS day, quantity
    FROM spanned_events
    SEMI JOIN (SELECT unnest([assembly_niin, niin]) AS niin FROM inside) USING (niin)
    WHERE counts AND span IS NOT NULL
),

of_parts AS (FROM lines JOIN inside USING (niin)),

pairs AS (
    SELECT whole.*, part.niin AS part_niin, part.quantity AS part_units
    FROM lines AS whole
    JOIN of_parts AS part
        ON part.assembly_niin = whole.niin AND part.span = whole.span AND part.job_id = whole.job_id
    UNION ALL
    SELECT whole.* REPLACE (NULL AS job_id), part.niin, part.quantity
    FROM lines AS whole
    JOIN of_parts AS part
        ON part.assembly_niin = whole.niin AND part.span = whole.span AND part.day = whole.day
    WHERE whole.job_id IS NULL OR part.job_id IS NULL
),

-- Several parts may have failed in one assembly, so only the most numerous is taken off.
matched AS (
    SELECT * EXCLUDE (part_niin, part_units), max(part_units) AS part_units
    FROM (SELECT * EXCLUDE (part_units), sum(part_units) AS part_units FROM pairs GROUP BY ALL)
    GROUP BY ALL
),

left_over AS (
    SELECT
        *,
        sum(quantity) OVER (
            PARTITION BY niin, span, coalesce(job_id, day::VARCHAR) ORDER BY file_id, row_number
        ) - part_units AS own_units
    FROM matched
)

SELECT file_id, row_number, niin, greatest(min(own_units), 0)::BIGINT AS own_units
FROM left_over
WHERE own_units < quantity
GROUP BY ALL;

CREATE OR REPLACE TEMP VIEW log AS
SELECT spanned_events.* REPLACE (
    coalesce(nullif(own_units, 0), quantity) AS quantity,
    counts AND own_units IS DISTINCT FROM 0 AS counts
)
FROM spanned_events
LEFT JOIN repeated_failures USING (file_id, row_number);

INSERT INTO findings
SELECT 'failure_of_its_part', niin, file_id, row_number FROM repeated_failures WHERE own_units = 0;

CREATE OR REPLACE TEMP TABLE logged_instants (
    span INTEGER, date TIMESTAMP, meter_hours DOUBLE, repairs BIGINT
);

SELECT count(*) FROM core.events WHERE system = getvariable('system');
