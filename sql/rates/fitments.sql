-- Where and when the NIINs that differ between assets or over time were fitted.
-- Reads: core.placements, duty_clock, meter_clock, observation_periods, spans
-- Makes: fitments, fitted_hours, fitted_niins, fitted_periods, fitted_spans

-- One row for each NIIN with a row of the parts list that names an asset or a date. NIINs that are
-- fitted alike share a number, so that their hours are worked out once.
CREATE OR REPLACE TEMP TABLE fitted_niins AS
WITH listed AS (
    SELECT
        niin,
        list_sort(list({
            'asset_name': unpadded(asset),
            'fitted_from': fitted_from,
            'fitted_to': fitted_to,
            'installed': installed_copies,
            'operating': operating_copies
        })) AS places
    FROM core.placements
    WHERE system = getvariable('system')
    GROUP BY niin
    HAVING count(asset) + count(fitted_from) + count(fitted_to) > 0
)

SELECT *, dense_rank() OVER (ORDER BY places) - 1 AS fitment FROM listed;

-- One row for each row of the parts list in each fitment.
CREATE OR REPLACE TEMP TABLE fitments AS
SELECT fitment, unnest(places, recursive := true) FROM (SELECT DISTINCT fitment, places FROM fitted_niins);

-- One row for each of those and each observation period in which it was fitted.
CREATE OR REPLACE TEMP TABLE fitted_periods AS
SELECT *
FROM (
    SELECT
        fitment, asset_key, operating,
        greatest(opens, fitted_from) AS opens,
        least(closes, fitted_to) AS closes
    FROM fitments
    JOIN observation_periods AS observed
        ON coalesce(fitments.asset_name = observed.asset_name, true)
)
WHERE opens < closes;

-- One row for each fitment: the hours of its operating units.
CREATE OR REPLACE TEMP TABLE fitted_hours AS
WITH edges AS (
    SELECT fitment, asset_key, unnest([opens, closes]) AS instant, unnest([-operating, operating]) AS units
    FROM fitted_periods
)

SELECT fitment, greatest(ordered_sum(units * hours), 0) AS unit_hours FROM with_hours(edges) GROUP BY fitment;

-- One row for each fitment and each span in which it had units, and whether any came or went.
CREATE OR REPLACE TEMP TABLE fitted_spans AS
SELECT
    fitment,
    span,
    sum(installed) AS span_units,
    coalesce(bool_or(fitted_from > opens), false) AS gains_units,
    coalesce(bool_or(fitted_to < closes), false) AS loses_units
FROM fitments
JOIN spans ON coalesce(fitments.asset_name = spans.asset_name, true)
WHERE greatest(opens, fitted_from) < least(closes, fitted_to)
GROUP BY ALL;
