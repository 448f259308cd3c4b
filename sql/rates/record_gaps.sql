-- The longest gaps between the days on which the log has records, for each asset and for the
-- fleet, whose `asset_key` is 0. An asset's are in its energised hours, so that idle time is no
-- gap. The fleet's are in the hours of all its assets then observed, at their average pace.
-- Reads: logged_hours, observed_hours, span_hours, spans

WITH days AS (
    SELECT span, date::DATE AS day, min(hours) AS hours, sum(repairs) AS jobs FROM logged_hours GROUP BY ALL
),

tallies AS (
    SELECT coalesce(asset_key, 0) AS asset_key, sum(jobs)::BIGINT AS jobs
    FROM days
    JOIN spans USING (span)
    GROUP BY ROLLUP (spans.asset_key)
),

asset_marks AS (
    SELECT asset_key, span, day, hours, 1 AS place FROM days JOIN spans USING (span)
    UNION ALL
    SELECT asset_key, span, unnest([opens, closes])::DATE, unnest([opens_hours, closes_hours]), unnest([0, 2])
    FROM span_hours
),

fleet_changes AS (
    SELECT
        unnest([opens, closes])::DATE AS day,
        (closes_hours - opens_hours) / (closes::DATE - opens::DATE) * unnest([1, -1]) AS change,
        false AS has_record
    FROM observed_hours
    WHERE closes::DATE > opens::DATE
    UNION ALL
    SELECT DISTINCT day, 0, true FROM days
),

fleet_paces AS (
    SELECT
        day,
        bool_or(has_record) OR day IN (min(day) OVER (), max(day) OVER ()) AS is_mark,
        sum(ordered_sum(change)) OVER by_day * (lead(day) OVER by_day - day) AS hours_to_next
    FROM fleet_changes
    GROUP BY day
    WINDOW by_day AS (ORDER BY day)
),

fleet_marks AS (
    SELECT
        0, 0, day,
        coalesce(sum(hours_to_next) OVER (ORDER BY day ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING), 0),
        1
    FROM fleet_paces
    WHERE (SELECT count(DISTINCT asset_key) FROM spans) > 1
    QUALIFY is_mark
),

gaps AS (
    SELECT
        asset_key,
        day AS from_day,
        lead(day) OVER in_order AS to_day,
        lead(hours) OVER in_order - hours AS hours
    FROM (FROM asset_marks UNION ALL FROM fleet_marks)
    WINDOW in_order AS (PARTITION BY span ORDER BY place, day)
),

longest AS (
    SELECT
        asset_key,
        count(*) AS gaps,
        sum(hours) AS observed_hours,
        max({hours: hours, from_day: from_day, to_day: to_day}, $longest) AS listed
    FROM gaps
    WHERE hours > 1e-6
    GROUP BY asset_key
    HAVING gaps >= $fewest_gaps
)

SELECT
    * EXCLUDE (listed), unnest(listed, recursive := true), generate_subscripts(listed, 1) - 1 AS rank
FROM longest
JOIN tallies USING (asset_key)
ORDER BY asset_key, rank;
