-- Matches each event to its asset's span of observation. Returns the number of events.
-- Reads: core.events, spans
-- Makes: log, logged_instants, spans_by_spelling

-- One row for each way that the log spells an asset, and each of that asset's spans.
CREATE OR REPLACE TEMP TABLE spans_by_spelling AS
SELECT logged.asset AS spelling, span, date_trunc('day', opens) AS events_from, events_before
FROM (SELECT DISTINCT asset FROM core.events WHERE system = getvariable('system')) AS logged
JOIN spans ON spans.asset_name = unpadded(logged.asset);

-- One row for each event, with the span in which it falls, if any.
CREATE OR REPLACE TEMP VIEW log AS
SELECT
    events.*,
    span,
    action = 'failure' AND (getvariable('count_all') OR severity = 'critical') AS counts
FROM core.events
LEFT JOIN spans_by_spelling ON spelling = asset AND date >= events_from AND date < events_before
WHERE system = getvariable('system') AND date < getvariable('failures_before');

CREATE OR REPLACE TEMP TABLE logged_instants (
    span INTEGER, date TIMESTAMP, meter_hours DOUBLE, repairs BIGINT
);

SELECT count(*) FROM core.events WHERE system = getvariable('system');
