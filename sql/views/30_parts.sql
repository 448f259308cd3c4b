CREATE OR REPLACE VIEW part_rates AS
SELECT
    system, niin, nomenclature, source, failures, exposure_hours, given_mtbf_hours,
    rate_per_hour, rate_low, rate_high, predictive_rate_per_hour, mdbcf_days,
    weibull_shape, weibull_scale_hours, life_pattern
FROM out.rates
LEFT JOIN core.catalogue USING (system, niin);

COMMENT ON VIEW part_rates IS
    'One row for each NIIN with a rate in the latest fit. Rates are for one unit.';
COMMENT ON COLUMN part_rates.system IS 'The system';
COMMENT ON COLUMN part_rates.niin IS 'The NIIN or part number';
COMMENT ON COLUMN part_rates.nomenclature IS 'The part''s name';
COMMENT ON COLUMN part_rates.source IS 'The input table that the rate comes from';
COMMENT ON COLUMN part_rates.failures IS 'Failures that the fit counted';
COMMENT ON COLUMN part_rates.exposure_hours IS 'Energised hours, summed over all units';
COMMENT ON COLUMN part_rates.given_mtbf_hours IS 'The MTBF that the input states, if any';
COMMENT ON COLUMN part_rates.rate_per_hour IS
    'Failures over exposure or, with no exposure, one over the given MTBF';
COMMENT ON COLUMN part_rates.rate_low IS 'The lower end of the rate''s 90% interval';
COMMENT ON COLUMN part_rates.rate_high IS 'The upper end of the rate''s 90% interval';
COMMENT ON COLUMN part_rates.predictive_rate_per_hour IS 'The mean rate, allowing for thin data';
COMMENT ON COLUMN part_rates.mdbcf_days IS 'Mean days between counted failures';
COMMENT ON COLUMN part_rates.weibull_shape IS
    'Above 1 for wear-out, below 1 for early failures; null with no Weibull fit';
COMMENT ON COLUMN part_rates.weibull_scale_hours IS 'The age by which 63% have failed';
COMMENT ON COLUMN part_rates.life_pattern IS 'What the Weibull fit says of ageing';

CREATE OR REPLACE VIEW part_history AS
WITH logged AS (
    SELECT system, niin, 'events' AS source, date AS failed_on, quantity, file_id, row_number
    FROM core.events
    JOIN out.fits USING (system)
    WHERE action = 'failure'
        AND (severity = 'critical' OR json_extract_string(settings, 'failures') = 'all')
    UNION ALL
    SELECT system, niin, 'installations', coalesce(failed_on, removed_on), 1, file_id, row_number
    FROM core.installations
    WHERE failed
),

unobserved AS (
    SELECT file_id, row_number
    FROM out.findings
    WHERE finding IN ('event_outside_window', 'event_on_unknown_asset', 'failure_of_its_part')
),

periods AS (
    SELECT
        system,
        niin,
        source,
        date_trunc('month', failed_on)::DATE AS start_date,
        last_day(failed_on) AS end_date,
        sum(quantity)::BIGINT AS failures,
        NULL::DOUBLE AS exposure_hours
    FROM logged
    ANTI JOIN unobserved USING (file_id, row_number)
    JOIN out.fits USING (system)
    WHERE coalesce(failed_on::DATE <= json_extract_string(settings, 'as_of')::DATE, true)
    GROUP BY 1, 2, 3, 4, 5
    UNION ALL
    SELECT system, niin, 'failure_metrics', start_date, end_date, failures, exposure_hours
    FROM out.periods
    WHERE failures IS NOT NULL
)

SELECT * FROM periods SEMI JOIN out.rates USING (system, niin, source);

COMMENT ON VIEW part_history IS
    'One row for each month with a failure of a NIIN, or each reported period, behind its rate.';
COMMENT ON COLUMN part_history.system IS 'The system';
COMMENT ON COLUMN part_history.niin IS 'The NIIN or part number';
COMMENT ON COLUMN part_history.source IS 'The input table. Lifetimes have no dates, so no history';
COMMENT ON COLUMN part_history.start_date IS 'The first day';
COMMENT ON COLUMN part_history.end_date IS 'The last day';
COMMENT ON COLUMN part_history.failures IS 'Failures of the severity that the latest fit counts';
COMMENT ON COLUMN part_history.exposure_hours IS
    'Energised hours of all units, for failure_metrics only';

CREATE OR REPLACE VIEW where_used AS
SELECT
    placements.system,
    placements.niin,
    catalogue.nomenclature,
    placements.block_id,
    blocks.name AS block_name,
    placements.subsystem_id,
    placements.quantity,
    placements.installed_copies::BIGINT AS installed,
    placements.required_copies::BIGINT AS required,
    placements.operating_copies::BIGINT AS operating,
    placements.is_modelled,
    files.file,
    placements.row_number,
    placements.parent_niin,
    placements.is_crew_replaceable,
    listed.asset,
    listed.fitted_from::DATE AS fitted_from,
    listed.fitted_to::DATE AS fitted_to,
    placements.is_fitted
FROM core.placements
LEFT JOIN (
    SELECT file_id, row_number, asset, fitted_from, fitted_to FROM core.loaded_parts
) AS listed USING (file_id, row_number)
JOIN core.catalogue USING (system, niin)
JOIN core.files USING (file_id)
LEFT JOIN core.blocks USING (system, block_id);

COMMENT ON VIEW where_used IS
    'One row for each row of the parts list, in each block that it reaches.';
COMMENT ON COLUMN where_used.system IS 'The system';
COMMENT ON COLUMN where_used.niin IS 'The NIIN or part number';
COMMENT ON COLUMN where_used.nomenclature IS 'The part''s name';
COMMENT ON COLUMN where_used.block_id IS 'The block that holds it';
COMMENT ON COLUMN where_used.block_name IS 'That block''s name';
COMMENT ON COLUMN where_used.subsystem_id IS 'The block just below the top that it belongs to';
COMMENT ON COLUMN where_used.quantity IS 'Units in one such block';
COMMENT ON COLUMN where_used.installed IS 'Units in the whole system, from this row';
COMMENT ON COLUMN where_used.required IS 'Those that must work';
COMMENT ON COLUMN where_used.operating IS 'Those that run, and so can fail';
COMMENT ON COLUMN where_used.is_modelled IS 'Whether its failure can stop the system';
COMMENT ON COLUMN where_used.file IS 'The file, with its sheet';
COMMENT ON COLUMN where_used.row_number IS 'The row, as a spreadsheet numbers it';
COMMENT ON COLUMN where_used.parent_niin IS 'The assembly that these units are in, if any';
COMMENT ON COLUMN where_used.is_crew_replaceable IS 'Whether the crew can change it there';
COMMENT ON COLUMN where_used.asset IS 'The one ship that has these units; null for all';
COMMENT ON COLUMN where_used.fitted_from IS 'When they were first fitted';
COMMENT ON COLUMN where_used.fitted_to IS 'When they left the fit';
COMMENT ON COLUMN where_used.is_fitted IS 'Whether a plan with no --asset or --as-of counts them';

CREATE OR REPLACE VIEW worst_actors AS
WITH copies AS (
    SELECT system, niin, sum(operating_copies)::BIGINT AS operating, bool_or(is_modelled) AS is_modelled
    FROM core.placements
    WHERE is_fitted
    GROUP BY system, niin
),

demands AS (
    SELECT *, 8766 * operating * predictive_rate_per_hour AS failures_per_year
    FROM out.rates
    JOIN copies USING (system, niin)
    JOIN core.catalogue USING (system, niin)
)

SELECT
    system,
    rank() OVER (PARTITION BY system ORDER BY failures_per_year DESC) AS rank,
    niin,
    nomenclature,
    failures,
    operating,
    failures_per_year,
    failures_per_year * unit_cost AS cost_per_year,
    is_modelled
FROM demands;

COMMENT ON VIEW worst_actors IS
    'One row for each fitted NIIN in the parts list, ranked by the failures to expect.';
COMMENT ON COLUMN worst_actors.system IS 'The system';
COMMENT ON COLUMN worst_actors.rank IS '1 for the most failures a year';
COMMENT ON COLUMN worst_actors.niin IS 'The NIIN or part number';
COMMENT ON COLUMN worst_actors.nomenclature IS 'The part''s name';
COMMENT ON COLUMN worst_actors.failures IS 'Failures that the fit counted';
COMMENT ON COLUMN worst_actors.operating IS 'Units that run in one system';
COMMENT ON COLUMN worst_actors.failures_per_year IS
    'Expected in one system that runs all year, at the predictive rate';
COMMENT ON COLUMN worst_actors.cost_per_year IS 'The price of replacing those';
COMMENT ON COLUMN worst_actors.is_modelled IS 'Whether its failure can stop the system';
