-- Each NIIN's failures and exposure from the log, and the findings about the log.
-- Reads: core.events, core.placements, fitted_hours, fitted_niins, log, observation_periods,
--     observed_hours, spans, spans_by_spelling
-- Makes: logged_niins
-- Changes: evidence, findings

-- One row for each NIIN in the log or the parts list. Every operating unit is exposed, in any
-- block, where and while it was fitted, whether or not the log ever names it.
CREATE OR REPLACE TEMP TABLE logged_niins AS
WITH units AS (
    SELECT niin, sum(installed_copies) AS installed, sum(operating_copies) AS operating
    FROM core.placements
    WHERE system = getvariable('system')
    GROUP BY niin
),

tallies AS (
    SELECT
        niin,
        count(*) AS lines,
        sum(quantity) FILTER (counts) AS failures,
        count(*) FILTER (action = 'install') AS installs,
        count(position) FILTER (quantity = 1) AS lines_with_position,
        count(serial) FILTER (quantity = 1) AS lines_with_serial
    FROM log
    WHERE span IS NOT NULL
    GROUP BY niin
)

FROM units FULL JOIN tallies USING (niin);

-- Silence in the log says less than counts from elsewhere, so it ranks below them.
INSERT INTO evidence
SELECT
    niin,
    'events',
    if(lines IS NULL, 5, 3),
    coalesce(failures, 0),
    if(
        fitment IS NULL,
        operating * (SELECT ordered_sum(closes_hours - opens_hours) FROM observed_hours),
        coalesce(unit_hours, 0)
    )
FROM logged_niins
LEFT JOIN fitted_niins USING (niin)
LEFT JOIN fitted_hours USING (fitment);

INSERT INTO findings
SELECT
    if(
        asset IN (SELECT spelling FROM spans_by_spelling), 'event_outside_window', 'event_on_unknown_asset'
    ),
    niin, file_id, row_number
FROM log
WHERE span IS NULL
UNION ALL
SELECT 'asset_without_events', NULL, file_id, row_number
FROM observation_periods
ANTI JOIN (SELECT asset_key FROM spans_by_spelling JOIN spans USING (span)) USING (asset_key);

-- Two exports may spell one record differently, with and without its time or its job. Only days
-- that two files cover are searched. Two job numbers show that the events really are two.
INSERT INTO findings
WITH spans AS (
    SELECT min(date)::DATE AS first_day, max(date)::DATE AS last_day
    FROM core.events
    WHERE system = getvariable('system')
    GROUP BY file_id
),

shared_days AS (
    SELECT day::DATE AS day
    FROM (SELECT unnest(generate_series(first_day, last_day, INTERVAL 1 DAY)) AS day FROM spans)
    GROUP BY ALL
    HAVING count(*) > 1
)

SELECT 'lookalike_events', niin, max(file_id), arg_max(row_number, file_id)
FROM log
SEMI JOIN shared_days ON day = date::DATE
GROUP BY span, niin, date::DATE
HAVING min(file_id) < max(file_id)
    AND bool_or(counts)
    AND count(DISTINCT job_id) <= 1
    AND count(DISTINCT position) <= 1;
