-- Turns each asset's dates into energised hours.
-- Reads: core.installations, duty_clock, logged_instants, observation_periods, spans
-- Makes: clock, instants, logged_hours, meter_intervals, observed_hours, span_hours

-- One row for each instant that an asset's hours are needed at, with its hours by duty cycle.
CREATE OR REPLACE TEMP TABLE instants AS
WITH readings AS (
    SELECT asset_key, date AS instant, meter_hours FROM logged_instants JOIN spans USING (span)
),

needed AS (
    FROM readings
    UNION ALL
    SELECT asset_key, unnest([opens, closes]), NULL FROM observation_periods
    UNION ALL
    -- A meter is taken to read zero on entry into service.
    SELECT asset_key, in_service_on, 0
    FROM observation_periods
    WHERE in_service_on IS NOT NULL
        AND asset_key IN (SELECT asset_key FROM readings WHERE meter_hours IS NOT NULL)
    UNION ALL
    SELECT asset_key, unnest([installed_on, removed_on, failed_on, getvariable('cut')]), NULL
    FROM core.installations
    JOIN (SELECT DISTINCT asset_name, asset_key FROM observation_periods) ON asset_name = unpadded(asset)
    WHERE system = getvariable('system')
)

SELECT
    asset_key,
    instant,
    meter_hours,
    hours_at_opening + hours_between(opens, instant) * duty_cycle AS duty_hours
FROM (SELECT asset_key, instant, max(meter_hours) AS meter_hours FROM needed GROUP BY ALL) AS each
ASOF JOIN (SELECT * RENAME (applies_from AS instant) FROM duty_clock) USING (asset_key, instant);

-- One row for each meter reading, with the interval to the next. A reading out of line with both
-- neighbours is an outlier. A meter cannot fall, or outrun the calendar by more than a day.
CREATE OR REPLACE TEMP TABLE meter_intervals AS
WITH readings AS (
    SELECT
        *,
        coalesce(
            lag(meter_hours) OVER by_asset <= lead(meter_hours) OVER by_asset
            AND meter_hours NOT BETWEEN lag(meter_hours) OVER by_asset AND lead(meter_hours) OVER by_asset,
            false
        ) AS is_outlier
    FROM instants
    WHERE meter_hours IS NOT NULL
    WINDOW by_asset AS (PARTITION BY asset_key ORDER BY instant)
),

steps AS (
    SELECT
        asset_key,
        instant,
        duty_hours,
        lead(instant) OVER by_asset AS next_instant,
        lead(duty_hours) OVER by_asset - duty_hours AS by_duty,
        lead(meter_hours) OVER by_asset - meter_hours AS by_meter,
        by_meter BETWEEN 0 AND hours_between(instant, lead(instant) OVER by_asset) + 24 AS is_sound
    FROM readings
    WHERE NOT is_outlier
    WINDOW by_asset AS (PARTITION BY asset_key ORDER BY instant)
)

SELECT
    asset_key,
    instant,
    duty_hours,
    if(is_sound, by_meter / by_duty, 1) AS pace,
    coalesce(lag(is_sound) OVER by_asset, true) AS is_trusted,
    duty_hours + coalesce(sum(by_meter - by_duty) FILTER (is_sound) OVER (
        by_asset ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
    ), 0) AS hours
FROM steps
WINDOW by_asset AS (PARTITION BY asset_key ORDER BY instant);

-- Energised hours at each instant: by the meter between readings, and by duty cycle elsewhere.
CREATE OR REPLACE TEMP TABLE clock AS
SELECT
    instants.asset_key,
    instants.instant,
    coalesce(
        meter_intervals.hours + (instants.duty_hours - meter_intervals.duty_hours) * pace, instants.duty_hours
    ) AS hours,
    instants.meter_hours IS NOT NULL
        AND NOT coalesce(meter_intervals.instant = instants.instant AND is_trusted, false) AS has_bad_reading
FROM instants
ASOF LEFT JOIN meter_intervals
    ON meter_intervals.asset_key = instants.asset_key AND meter_intervals.instant <= instants.instant;

-- One row for each observation period, in energised hours.
CREATE OR REPLACE TEMP TABLE observed_hours AS
SELECT span, opening.hours AS opens_hours, closing.hours AS closes_hours
FROM observation_periods AS period
JOIN spans ON spans.asset_key = period.asset_key AND period.opens BETWEEN spans.opens AND spans.closes
JOIN clock AS opening ON opening.asset_key = period.asset_key AND opening.instant = period.opens
JOIN clock AS closing ON closing.asset_key = period.asset_key AND closing.instant = period.closes;

CREATE OR REPLACE TEMP TABLE span_hours AS
SELECT *
FROM spans
JOIN (
    SELECT span, min(opens_hours) AS opens_hours, max(closes_hours) AS closes_hours
    FROM observed_hours
    GROUP BY span
) USING (span);

-- One row for each logged instant, in energised hours.
CREATE OR REPLACE TEMP TABLE logged_hours AS
SELECT span, date, repairs, has_bad_reading, least(greatest(hours, opens_hours), closes_hours) AS hours
FROM logged_instants
JOIN span_hours USING (span)
JOIN clock ON clock.asset_key = span_hours.asset_key AND clock.instant = logged_instants.date;
