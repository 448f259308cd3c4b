-- Each NIIN's failures and exposure from the log.
-- Reads: core.placements, fitted_hours, fitted_niins, log, observed_hours
-- Makes: logged_niins
-- Changes: evidence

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
