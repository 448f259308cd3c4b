-- Reports the readings that were not believed, and the duty cycles that the meters bear on.
-- Reads: core.assets, core.meters, duty_cycles, log, meter_clock, meter_intervals, meter_readings,
--     spans
-- Changes: described_findings, findings

INSERT INTO findings
WITH faulty AS (
    SELECT asset_key, instant, coalesce(fault, 'bad_meter_reading') AS fault
    FROM meter_readings
    ANTI JOIN (FROM meter_clock WHERE is_trusted) USING (asset_key, instant)
)

SELECT fault, niin, file_id, row_number
FROM log
JOIN (SELECT fault, span, instant AS date FROM faulty JOIN spans USING (asset_key)) USING (span, date)
WHERE meter_hours IS NOT NULL
UNION ALL
SELECT coalesce(fault, 'meter_on_unknown_asset'), NULL, file_id, row_number
FROM core.meters
LEFT JOIN (SELECT DISTINCT asset_key, asset_name FROM spans) AS known ON asset_name = unpadded(asset)
LEFT JOIN faulty ON faulty.asset_key = known.asset_key AND instant = date
WHERE system = getvariable('system')
    AND (fault IS NOT NULL OR unpadded(asset) NOT IN (
        SELECT unpadded(asset) FROM core.assets WHERE system = getvariable('system')
    ));

-- A duty cycle matters only for the time that no sound pair of readings covers.
INSERT INTO described_findings
WITH metered AS (
    SELECT
        asset_key,
        opens,
        sum(greatest(
            least(by_calendar, hours_between(instant, closes)) - greatest(hours_between(instant, opens), 0), 0
        )) AS metered_hours
    FROM duty_cycles
    JOIN meter_intervals USING (asset_key)
    WHERE is_sound
    GROUP BY ALL
),

judged AS (
    SELECT
        *,
        1 - coalesce(metered_hours, 0) / hours_between(opens, closes) AS unmetered_share,
        CASE
            WHEN is_from_fleet THEN 'duty_cycle_from_fleet'
            WHEN given_duty_cycle IS NULL AND metered_duty_cycle IS NOT NULL THEN 'duty_cycle_from_meter'
            WHEN unmetered_share > 0.1
                AND metered_hours >= 90 * 24
                AND given_duty_cycle / metered_duty_cycle NOT BETWEEN 2 / 3 AND 1.5
                THEN 'duty_cycle_disagrees'
        END AS finding
    FROM duty_cycles
    LEFT JOIN metered USING (asset_key, opens)
)

SELECT
    finding,
    concat(
        asset, ' at ', format('{:.3g}', 100 * duty_cycle::DOUBLE), '%',
        if(finding = 'duty_cycle_disagrees', format(' against {:.3g}%', 100 * metered_duty_cycle), '')
    ),
    file_id,
    row_number
FROM judged
WHERE finding IS NOT NULL AND unmetered_share > 0.01;
