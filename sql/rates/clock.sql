-- Turns each asset's dates into energised hours.
-- Reads: core.installations, duty_cycles, logged_instants, meter_intervals, observation_periods,
--     spans
-- Makes: clock, duty_clock, logged_hours, meter_clock, observed_hours, span_hours

-- Calendar time times duty cycle, from entry into service. It runs on through gaps, at the last
-- duty cycle, and back before the first observation period.
CREATE OR REPLACE TEMP TABLE duty_clock AS
WITH steps AS (
    SELECT
        asset_key,
        opens,
        duty_cycle,
        lag(opens) OVER by_asset IS NULL AS is_first,
        coalesce(
            hours_between(lag(opens) OVER by_asset, opens) * lag(duty_cycle) OVER by_asset,
            hours_between(in_service_on, opens) * duty_cycle,
            0
        ) AS step_hours
    FROM duty_cycles
    WINDOW by_asset AS (PARTITION BY asset_key ORDER BY opens)
)

SELECT
    asset_key,
    if(is_first, TIMESTAMP '0001-01-01', opens) AS applies_from,
    opens,
    duty_cycle,
    sum(step_hours) OVER (PARTITION BY asset_key ORDER BY opens) AS hours_at_opening
FROM steps;

CREATE OR REPLACE TEMP MACRO with_duty_hours(name) AS TABLE
SELECT
    each.*,
    duty.hours_at_opening + hours_between(duty.opens, each.instant) * duty.duty_cycle AS duty_hours
FROM query_table(name) AS each
ASOF JOIN duty_clock AS duty ON duty.asset_key = each.asset_key AND duty.applies_from <= each.instant;

-- One row for each meter reading used: the hours then, and their pace against the duty cycle's.
CREATE OR REPLACE TEMP TABLE meter_clock AS
WITH steps AS (
    SELECT *, lead(duty_hours) OVER (PARTITION BY asset_key ORDER BY instant) - duty_hours AS by_duty
    FROM with_duty_hours(meter_intervals)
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

-- Adds `hours` to a table that has `asset_key` and `instant`: the energised hours then, by the
-- meter between readings and by duty cycle elsewhere.
CREATE OR REPLACE TEMP MACRO with_hours(name) AS TABLE
SELECT
    each.* EXCLUDE (duty_hours),
    coalesce(meter.hours + (each.duty_hours - meter.duty_hours) * meter.pace, each.duty_hours) AS hours
FROM with_duty_hours(name) AS each
ASOF LEFT JOIN meter_clock AS meter
    ON meter.asset_key = each.asset_key AND meter.instant <= each.instant;

-- One row for each instant at which an observation period or an installation starts or ends.
CREATE OR REPLACE TEMP TABLE clock AS
WITH instants AS (
    SELECT asset_key, unnest([opens, closes]) AS instant FROM observation_periods
    UNION
    SELECT asset_key, unnest([installed_on, removed_on, failed_on, getvariable('cut')])
    FROM core.installations
    JOIN (SELECT DISTINCT asset_name, asset_key FROM observation_periods) ON asset_name = unpadded(asset)
    WHERE system = getvariable('system')
)

FROM with_hours(instants);

-- One row for each observation period, in energised hours.
CREATE OR REPLACE TEMP TABLE observed_hours AS
SELECT span, period.opens, period.closes, opening.hours AS opens_hours, closing.hours AS closes_hours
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
WITH instants AS NOT MATERIALIZED (
    SELECT asset_key, date AS instant, span, repairs FROM logged_instants JOIN spans USING (span)
)

SELECT span, instant AS date, repairs, least(greatest(hours, opens_hours), closes_hours) AS hours
FROM with_hours(instants)
JOIN span_hours USING (span);
