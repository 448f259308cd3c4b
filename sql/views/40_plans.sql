-- One row for each plan: whether it is still current.
CREATE OR REPLACE VIEW core.plan_status AS
WITH in_force AS (
    SELECT plan_id, list_sort(list(DISTINCT file_id)) AS file_ids
    FROM (SELECT plan_id, unnest(systems::VARCHAR[]) AS system FROM out.plans)
    JOIN core.active_files USING (system)
    GROUP BY plan_id
)

SELECT
    plan_id,
    system,
    plan_id = max(plan_id) OVER (PARTITION BY system) AS is_latest,
    plans.file_ids IS DISTINCT FROM in_force.file_ids AS data_has_changed
FROM out.plans
LEFT JOIN in_force USING (plan_id);

COMMENT ON COLUMN core.plan_status.is_latest IS 'Whether it is the system''s latest plan';
COMMENT ON COLUMN core.plan_status.data_has_changed IS
    'Whether the files in force now differ from those behind it';

CREATE OR REPLACE VIEW plan_history AS
SELECT
    plan_id,
    system,
    made_at,
    is_latest,
    data_has_changed,
    json_extract_string(settings, 'days')::DOUBLE AS days,
    json_extract_string(settings, 'probability')::DOUBLE AS target_probability,
    feasible,
    probability,
    method,
    optimal,
    total_spares,
    total_cost,
    product_version,
    settings
FROM out.plans
JOIN core.plan_status USING (plan_id, system);

COMMENT ON VIEW plan_history IS
    'One row for each plan ever made.';
COMMENT ON COLUMN plan_history.plan_id IS 'The plan';
COMMENT ON COLUMN plan_history.system IS 'The system';
COMMENT ON COLUMN plan_history.made_at IS 'When it was made, in UTC';
COMMENT ON COLUMN plan_history.is_latest IS 'Whether it is the system''s latest plan';
COMMENT ON COLUMN plan_history.data_has_changed IS
    'Whether the files in force now differ from those behind it';
COMMENT ON COLUMN plan_history.days IS 'The days to last';
COMMENT ON COLUMN plan_history.target_probability IS 'The chance that was asked for';
COMMENT ON COLUMN plan_history.feasible IS 'Whether the target can be reached';
COMMENT ON COLUMN plan_history.probability IS 'The chance of lasting with this plan';
COMMENT ON COLUMN plan_history.method IS 'exact, approximate, lower_bound or simulated';
COMMENT ON COLUMN plan_history.optimal IS 'Whether it is proven that no better list exists';
COMMENT ON COLUMN plan_history.total_spares IS 'Spares to add, for all ships';
COMMENT ON COLUMN plan_history.total_cost IS 'Their cost, if every one has a price';
COMMENT ON COLUMN plan_history.product_version IS 'The version of Sparewise that made it';
COMMENT ON COLUMN plan_history.settings IS 'Every flag that it was made with';

CREATE OR REPLACE VIEW current_plan AS
SELECT
    system, priority, niin, nomenclature, on_hand, spares, unit_cost, plan_lines.total_cost,
    probability_lost, plan_id, data_has_changed
FROM out.plan_lines
JOIN core.plan_status USING (plan_id)
WHERE is_latest
ORDER BY system, priority;

COMMENT ON VIEW current_plan IS
    'One row for each NIIN to buy under the latest plan of each system.';
COMMENT ON COLUMN current_plan.system IS 'The system';
COMMENT ON COLUMN current_plan.priority IS '1 for the line to buy first';
COMMENT ON COLUMN current_plan.niin IS 'The NIIN or part number';
COMMENT ON COLUMN current_plan.nomenclature IS 'The part''s name';
COMMENT ON COLUMN current_plan.on_hand IS 'The stock that the plan started from';
COMMENT ON COLUMN current_plan.spares IS 'Spares to add: for each ship, or for the group if pooled';
COMMENT ON COLUMN current_plan.unit_cost IS 'The price of one';
COMMENT ON COLUMN current_plan.total_cost IS 'The cost of the line, for all ships';
COMMENT ON COLUMN current_plan.probability_lost IS
    'The fall in the chance of lasting without this line';
COMMENT ON COLUMN current_plan.plan_id IS 'The plan';
COMMENT ON COLUMN current_plan.data_has_changed IS
    'Whether the files in force now differ from those behind the plan';

CREATE OR REPLACE VIEW stock_against_plan AS
WITH latest AS (
    SELECT system, systems, with_spares_id AS endurance_id
    FROM out.plans
    QUALIFY plan_id = max(plan_id) OVER (PARTITION BY system)
),

members AS (SELECT system, unnest(systems::VARCHAR[]) AS member FROM latest),

planned AS (
    SELECT system, niin, on_shelf FROM latest JOIN out.endurance_niins USING (endurance_id)
),

shelf AS (
    SELECT members.system, niin, sum(on_hand)::BIGINT AS counted
    FROM core.stock
    JOIN members ON members.member = stock.system
    GROUP BY ALL
),

items AS (
    SELECT members.system, niin, min(nomenclature) AS nomenclature, max(unit_cost) AS unit_cost
    FROM core.catalogue
    JOIN members ON members.member = catalogue.system
    GROUP BY ALL
),

compared AS (
    SELECT system, niin, coalesce(counted, 0) AS on_hand, coalesce(on_shelf, 0) AS planned
    FROM planned
    FULL JOIN shelf USING (system, niin)
)

SELECT
    system,
    niin,
    nomenclature,
    on_hand,
    planned,
    greatest(planned - on_hand, 0) AS short,
    greatest(planned - on_hand, 0) * unit_cost AS cost_to_fill
FROM compared
LEFT JOIN items USING (system, niin)
WHERE on_hand > 0 OR planned > 0;

COMMENT ON VIEW stock_against_plan IS
    'One row for each NIIN that is in stock now or that the latest plan counts on.';
COMMENT ON COLUMN stock_against_plan.system IS 'The system';
COMMENT ON COLUMN stock_against_plan.niin IS 'The NIIN or part number';
COMMENT ON COLUMN stock_against_plan.nomenclature IS 'The part''s name';
COMMENT ON COLUMN stock_against_plan.on_hand IS 'The stock in force now';
COMMENT ON COLUMN stock_against_plan.planned IS
    'The shelf that the plan counts on: its stock on hand plus its spares';
COMMENT ON COLUMN stock_against_plan.short IS 'How many are missing';
COMMENT ON COLUMN stock_against_plan.cost_to_fill IS 'The price of those, for one shelf';

CREATE OR REPLACE VIEW plan_files AS
WITH used AS (SELECT plan_id, system, unnest(file_ids) AS file_id FROM out.plans)

SELECT plan_id, system, file, path, table_name, content_sha256, file_id, load_id, loaded_at
FROM used
JOIN core.files USING (file_id)
JOIN core.loads USING (load_id);

COMMENT ON VIEW plan_files IS
    'One row for each file that a plan was made from.';
COMMENT ON COLUMN plan_files.plan_id IS 'The plan';
COMMENT ON COLUMN plan_files.system IS 'The system';
COMMENT ON COLUMN plan_files.file IS 'The file, with its sheet';
COMMENT ON COLUMN plan_files.path IS 'Where it was read from';
COMMENT ON COLUMN plan_files.table_name IS 'The input table';
COMMENT ON COLUMN plan_files.content_sha256 IS 'The SHA-256 of its bytes';
COMMENT ON COLUMN plan_files.file_id IS 'That version of the file';
COMMENT ON COLUMN plan_files.load_id IS 'The load that read it';
COMMENT ON COLUMN plan_files.loaded_at IS 'When that was, in UTC';
