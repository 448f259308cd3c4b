-- One row for each NIIN and kind of draw that is no failure. A draw is one asset's units on one day.
-- Reads: evidence, log, logged_hours

WITH days AS (
    SELECT niin, action, span, min(date) AS date, sum(quantity)::BIGINT AS units
    FROM log
    WHERE span IS NOT NULL AND action IN ('preventive', 'no_fault')
    GROUP BY niin, action, span, log.date::DATE
),

draws AS (
    SELECT
        niin, action, units,
        hours - lag(hours) OVER (PARTITION BY niin, action, span ORDER BY date) AS gap_hours
    FROM days
    JOIN logged_hours USING (span, date)
),

spacing AS (
    SELECT
        niin,
        action::VARCHAR AS action,
        count(*) AS draws,
        sum(units)::BIGINT AS units,
        count(gap_hours) AS gaps,
        ordered_sum(gap_hours) / gaps AS mean_gap_hours,
        stddev_samp(gap_hours ORDER BY gap_hours) AS gap_sd_hours,
        stddev_pop(draws.units ORDER BY draws.units) AS size_sd,
        map_keys(histogram(draws.units)) AS sizes,
        map_values(histogram(draws.units))::BIGINT[] AS draws_by_size
    FROM draws
    GROUP BY niin, draws.action
)

SELECT spacing.*, exposure_hours
FROM spacing
JOIN evidence USING (niin)
WHERE source = 'events' AND exposure_hours > 0
ORDER BY niin, action;
