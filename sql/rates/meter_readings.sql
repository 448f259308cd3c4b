-- Gathers the hour meters' readings, and decides which to believe.
-- Reads: core.meters, logged_instants, observation_periods, spans
-- Makes: duty_cycles, meter_intervals, meter_readings

-- One row for each asset and instant with a reading. `fault` is the finding that disowns it.
CREATE OR REPLACE TEMP TABLE meter_readings AS
WITH assets AS (
    SELECT asset_key, asset_name, min(opens) AS first_observed, min(in_service_on) AS in_service_on
    FROM observation_periods
    GROUP BY ALL
),

stated AS MATERIALIZED (
    SELECT asset_key, instant, max(meter_hours) AS meter_hours, bool_and(is_logged) AS is_logged
    FROM (
        SELECT asset_key, date AS instant, meter_hours, true AS is_logged
        FROM logged_instants
        JOIN spans USING (span)
        WHERE meter_hours IS NOT NULL
        UNION ALL
        SELECT asset_key, date, meter_hours, false
        FROM core.meters
        JOIN assets ON asset_name = unpadded(asset)
        WHERE system = getvariable('system')
    )
    GROUP BY ALL
),

extremes AS (
    SELECT asset_key, min(instant) AS first_read, max(meter_hours) AS most_hours FROM stated GROUP BY ALL
),

-- An asset may stand idle, but it does not go on needing work while it does.
stuck AS (
    SELECT asset_key, meter_hours, true AS is_stuck
    FROM stated
    GROUP BY asset_key, meter_hours
    HAVING count(*) FILTER (is_logged) >= 3 AND max(instant) - min(instant) > INTERVAL 60 DAYS
),

judged AS (
    SELECT
        asset_key,
        instant,
        meter_hours,
        CASE
            -- Exports write 0 for a blank. A true 0 comes at the very start, and is left behind.
            WHEN meter_hours = 0
                AND instant::DATE IS DISTINCT FROM in_service_on::DATE
                AND NOT (instant::DATE <= first_observed::DATE AND instant = first_read AND most_hours > 0)
                THEN 'zero_meter_reading'
            WHEN is_logged AND is_stuck THEN 'stuck_meter'
        END AS fault
    FROM stated
    JOIN assets USING (asset_key)
    JOIN extremes USING (asset_key)
    LEFT JOIN stuck USING (asset_key, meter_hours)
)

FROM judged
UNION ALL
-- A meter is taken to read zero on entry into service.
SELECT asset_key, in_service_on, 0, NULL
FROM assets
WHERE in_service_on IS NOT NULL
    AND asset_key IN (SELECT asset_key FROM judged WHERE fault IS NULL)
    AND (asset_key, in_service_on) NOT IN (SELECT (asset_key, instant) FROM judged);

-- One row for each reading that is used, with the interval to the next. One that is out of line
-- with both neighbours is not. A meter cannot fall, or outrun the calendar by more than a day.
CREATE OR REPLACE TEMP TABLE meter_intervals AS
WITH in_line AS (
    FROM meter_readings
    WHERE fault IS NULL
    WINDOW by_asset AS (PARTITION BY asset_key ORDER BY instant)
    QUALIFY NOT coalesce(
        lag(meter_hours) OVER by_asset <= lead(meter_hours) OVER by_asset
        AND meter_hours NOT BETWEEN lag(meter_hours) OVER by_asset AND lead(meter_hours) OVER by_asset,
        false
    )
)

SELECT
    asset_key,
    instant,
    hours_between(instant, lead(instant) OVER by_asset) AS by_calendar,
    lead(meter_hours) OVER by_asset - meter_hours AS by_meter,
    by_meter BETWEEN 0 AND by_calendar + 24 AS is_sound
FROM in_line
WINDOW by_asset AS (PARTITION BY asset_key ORDER BY instant);

-- One row for each observation period, with its duty cycle. Where none is given it is the share
-- of time that the asset's meter ran, or else the fleet's meters, given two weeks to judge by.
-- Whole numbers add up alike in any order, and a sort of every reading would take seconds.
CREATE OR REPLACE TEMP TABLE duty_cycles AS
WITH metered AS (
    SELECT asset_key, least(sum((1e9 * by_meter)::BIGINT) / sum((1e9 * by_calendar)::BIGINT), 1) AS share
    FROM meter_intervals
    WHERE is_sound
    GROUP BY ROLLUP (asset_key)
    HAVING sum(by_calendar) >= 14 * 24 AND sum(by_meter) > 0
)

SELECT
    period.*,
    own.share AS metered_duty_cycle,
    coalesce(given_duty_cycle, own.share, fleet.share, 1) AS duty_cycle,
    given_duty_cycle IS NULL AND own.share IS NULL AND fleet.share IS NOT NULL AS is_from_fleet
FROM observation_periods AS period
LEFT JOIN metered AS own USING (asset_key)
LEFT JOIN metered AS fleet ON fleet.asset_key IS NULL;
