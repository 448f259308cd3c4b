-- One row for each way that the log spells an asset, and each of that asset's spells.
CREATE OR REPLACE TEMP TABLE spelled_spells AS
SELECT logged.asset AS spelling, spell, date_trunc('day', opens) AS events_from, events_before
FROM (SELECT DISTINCT asset FROM core.events WHERE system = getvariable('system')) AS logged
JOIN spells ON spells.asset_name = unpadded(logged.asset);

-- One row for each event, with the spell in which it falls, if any.
CREATE OR REPLACE TEMP VIEW log AS
SELECT
    events.*,
    spell,
    action = 'failure' AND (getvariable('count_all') OR severity = 'critical') AS counts
FROM core.events
LEFT JOIN spelled_spells ON spelling = asset AND date >= events_from AND date < events_before
WHERE system = getvariable('system') AND date < getvariable('failures_before');

CREATE OR REPLACE TEMP TABLE logged_instants (
    spell INTEGER, date TIMESTAMP, meter_hours DOUBLE, repairs BIGINT
);

SELECT count(*) FROM core.events WHERE system = getvariable('system');
