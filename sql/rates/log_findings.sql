-- Reports the events that fall outside what was observed or fitted, and those that look repeated.
-- Reads: core.events, fitments, fitted_niins, log, observation_periods, spans, spans_by_spelling
-- Changes: findings

INSERT INTO findings
SELECT 'event_outside_fitment', log.niin, file_id, row_number
FROM log
JOIN fitted_niins USING (niin)
JOIN spans USING (span)
WHERE counts AND EXISTS (FROM fitments) AND NOT EXISTS (
    FROM fitments
    WHERE fitments.fitment = fitted_niins.fitment
        AND operating > 0
        AND coalesce(fitments.asset_name = spans.asset_name, true)
        AND coalesce(date::DATE >= fitted_from::DATE, true)
        AND coalesce(date::DATE <= fitted_to::DATE, true)
);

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
