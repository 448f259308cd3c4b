-- When each asset was observed.
-- Reads: core.assets, raw.assets
-- Makes: observation_periods, spans
-- Changes: findings

-- One row for each observation period. Where two overlap, the later is cut short at its start.
-- Assets are numbered, since numbers sort far quicker than names.
CREATE OR REPLACE TEMP TABLE observation_periods AS
WITH with_duty_cycle AS (
    SELECT (file_id, row_number) FROM raw.assets WHERE regexp_matches(duty_cycle, '[0-9]')
),

stated AS (
    SELECT
        * REPLACE (min(in_service_on) OVER (PARTITION BY unpadded(asset)) AS in_service_on),
        unpadded(asset) AS asset_name,
        -- Loading fills a blank duty cycle with 1, so only the file's text tells them apart.
        if(duty_cycle < 1 OR (file_id, row_number) IN (FROM with_duty_cycle), duty_cycle, NULL)
            AS given_duty_cycle,
        dense_rank() OVER (ORDER BY unpadded(asset))::INTEGER AS asset_key,
        max(observed_to) OVER (
            PARTITION BY unpadded(asset) ORDER BY observed_from, observed_to, duty_cycle
            ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
        ) AS covered_to
    FROM core.assets
    WHERE system = getvariable('system')
)

SELECT
    asset_key, asset_name, asset, given_duty_cycle, in_service_on, file_id, row_number,
    greatest(observed_from, covered_to, in_service_on) AS opens,
    least(observed_to, getvariable('cut')) AS closes,
    coalesce(observed_from < covered_to, false) AS is_overlapping,
    -- A period that starts the day after another ends leaves no gap in which to lose a record.
    coalesce(observed_from::DATE > covered_to::DATE + 1, true) AS follows_gap
FROM stated;

INSERT INTO findings
SELECT 'overlapping_window', NULL, file_id, row_number FROM observation_periods WHERE is_overlapping;

DELETE FROM observation_periods WHERE closes <= opens;

-- One row for each unbroken span of observation. An event belongs to it up to the end of its last day.
CREATE OR REPLACE TEMP TABLE spans AS
WITH numbered AS (
    SELECT *, count(*) FILTER (follows_gap) OVER (ORDER BY asset_key, opens) AS gaps FROM observation_periods
)

SELECT
    row_number() OVER (ORDER BY asset_key, gaps)::INTEGER AS span,
    asset_key,
    min(asset_name) AS asset_name,
    min(asset) AS asset,
    min(opens) AS opens,
    max(closes) AS closes,
    least(date_trunc('day', max(closes)) + INTERVAL 1 DAY, getvariable('failures_before')) AS events_before,
    coalesce(min(opens) = min(in_service_on), false) AS starts_new,
    gaps = max(gaps) OVER (PARTITION BY asset_key) AS is_last
FROM numbered
GROUP BY asset_key, gaps;
