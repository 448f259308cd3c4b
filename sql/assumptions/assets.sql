-- Takes observation periods from the log, for the assets that the assets table lacks. Time wrongly
-- taken as observed makes the rates too low, so each choice here leans towards less of it.
DELETE FROM core.assumed_assets;

CREATE OR REPLACE TEMP MACRO loosely(name) AS
regexp_replace(regexp_replace(upper(name), '(^|\D)0+(\d)', '\1\2', 'g'), '[\s\pP]', '', 'g');

-- One row for each unlisted asset and day with a record. A name that is nearly a listed one is
-- likely to be that asset, whose time must not count twice.
CREATE OR REPLACE TEMP TABLE unlisted_days AS
WITH listed AS (SELECT system, loosely(asset) AS loose_name FROM core.assets),

unlisted AS (
    SELECT system, asset, system IN (SELECT system FROM listed) AS has_table
    FROM (SELECT DISTINCT system, asset FROM core.loaded_events)
    WHERE (system, loosely(asset)) NOT IN (SELECT (system, loose_name) FROM listed)
        AND NOT (has_table AND asset = $one_site)
)

SELECT
    system,
    ltrim(asset, '0') AS asset_name,
    date::DATE AS day,
    min(asset) AS asset,
    bool_or(has_table) AS has_table,
    min({file_id: file_id, row_number: row_number}) AS line
FROM core.events
JOIN unlisted USING (system, asset)
WHERE date < $tomorrow
GROUP BY 1, 2, 3;

INSERT INTO core.assumed_assets
WITH gaps AS (
    SELECT
        *,
        day - lag(day) OVER in_order AS gap_days,
        row_number() OVER in_order - 1 AS days_before,
        count(*) OVER (PARTITION BY system) AS days
    FROM (SELECT DISTINCT system, day FROM unlisted_days)
    WINDOW in_order AS (PARTITION BY system ORDER BY day)
),

-- A few records far from all the rest, as with a mistyped year, form a stretch of their own.
strays AS (
    SELECT
        *,
        days > 10
            AND least(days_before, days - days_before) <= greatest(days / 20, 1)
            AND gap_days > greatest(180, 10 * quantile_disc(gap_days, 0.8) OVER (PARTITION BY system))
            AS starts_stretch,
        -- A log dated by the month covers the whole of its first and last.
        days >= 3 AND bool_and(day(day) = 1) OVER (PARTITION BY system) AS has_month_starts,
        days >= 3 AND bool_and(day = last_day(day)) OVER (PARTITION BY system) AS has_month_ends
    FROM gaps
),

stretches AS (
    SELECT *, count(*) FILTER (starts_stretch) OVER (PARTITION BY system ORDER BY day) AS stretch
    FROM strays
    WHERE days > 1 OR system IN (SELECT system FROM core.meters)
),

ranges AS (
    SELECT
        system,
        asset_name,
        stretch,
        min(asset) AS asset,
        min(line) AS line,
        count(*) AS record_days,
        min(if(has_month_ends, date_trunc('month', day)::DATE, day)) AS first_day,
        max(if(has_month_starts, last_day(day), day)) AS last_day
    FROM unlisted_days
    JOIN stretches USING (system, day)
    GROUP BY system, asset_name, stretch
    HAVING record_days > 1 OR NOT bool_or(has_table)
),

-- With few records, an asset's first and last say little, so it gets half the usual gap on each side.
widened AS (
    SELECT
        *,
        sum(last_day - first_day) OVER alike / nullif(sum(record_days - 1) OVER alike, 0) AS usual_gap_days,
        if(record_days < 10, coalesce(usual_gap_days / 2, 36_500), 0)::INTEGER AS margin_days,
        greatest(first_day - margin_days, min(first_day) OVER alike) AS opens,
        least(last_day + margin_days, max(last_day) OVER alike) AS closes
    FROM ranges
    WINDOW alike AS (PARTITION BY system, stretch)
),

-- Meter readings show that an asset was observed, if the log could have been quiet for so long.
metered AS (
    SELECT widened.system, asset_name, stretch, min(date) AS first_read, max(date) AS last_read
    FROM widened
    JOIN core.meters ON meters.system = widened.system AND ltrim(meters.asset, '0') = asset_name
    WHERE greatest(first_day - date::DATE, date::DATE - last_day) <= coalesce(3 * usual_gap_days, 366)
    GROUP BY ALL
)

SELECT
    line.file_id,
    line.row_number,
    system,
    asset,
    least(opens, first_read) AS observed_from,
    greatest(closes, last_read, observed_from + INTERVAL 1 DAY),
    1
FROM widened
LEFT JOIN metered USING (system, asset_name, stretch)
ORDER BY system, asset_name, stretch;

DROP TABLE unlisted_days;
