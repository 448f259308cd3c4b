-- One row for each row of each file ever loaded, as text. `other_cells` has the unused columns.

CREATE TABLE raw.parts (
    file_id BIGINT NOT NULL, row_number BIGINT NOT NULL,
    system VARCHAR, block_id VARCHAR, niin VARCHAR, quantity VARCHAR, nomenclature VARCHAR,
    unit_cost VARCHAR, weight VARCHAR, volume VARCHAR, lead_time_days VARCHAR,
    repair_hours VARCHAR, min_spares VARCHAR, max_spares VARCHAR, other_cells VARCHAR
);

CREATE TABLE raw.rbd (
    file_id BIGINT NOT NULL, row_number BIGINT NOT NULL,
    system VARCHAR, block_id VARCHAR, parent_id VARCHAR, name VARCHAR, installed VARCHAR,
    required VARCHAR, redundancy VARCHAR, children_required VARCHAR, other_cells VARCHAR
);

CREATE TABLE raw.impact (
    file_id BIGINT NOT NULL, row_number BIGINT NOT NULL,
    system VARCHAR, niin VARCHAR, block_id VARCHAR, part_impact VARCHAR, block_impact VARCHAR,
    other_cells VARCHAR
);

CREATE TABLE raw.failure_metrics (
    file_id BIGINT NOT NULL, row_number BIGINT NOT NULL,
    system VARCHAR, niin VARCHAR, start_date VARCHAR, end_date VARCHAR, energized_hours VARCHAR,
    critical_failures VARCHAR, noncritical_failures VARCHAR, total_failures VARCHAR,
    mtbf_hours VARCHAR, parts_per_system VARCHAR, prior_weight_failures VARCHAR,
    other_cells VARCHAR
);

-- A log is long. Naming a column's compression spares DuckDB a trial of every kind.
CREATE TABLE raw.events (
    file_id BIGINT NOT NULL USING COMPRESSION rle,
    row_number BIGINT NOT NULL USING COMPRESSION bitpacking,
    system VARCHAR USING COMPRESSION dictionary,
    asset VARCHAR USING COMPRESSION dictionary,
    niin VARCHAR USING COMPRESSION fsst,
    date VARCHAR,
    action VARCHAR USING COMPRESSION dictionary,
    quantity VARCHAR USING COMPRESSION dictionary,
    severity VARCHAR USING COMPRESSION dictionary,
    position VARCHAR USING COMPRESSION dictionary,
    serial VARCHAR,
    meter_hours VARCHAR,
    downtime_hours VARCHAR,
    job_id VARCHAR USING COMPRESSION fsst,
    other_cells VARCHAR
);

CREATE TABLE raw.assets (
    file_id BIGINT NOT NULL, row_number BIGINT NOT NULL,
    system VARCHAR, asset VARCHAR, observed_from VARCHAR, observed_to VARCHAR,
    duty_cycle VARCHAR, in_service_on VARCHAR, other_cells VARCHAR
);

CREATE TABLE raw.installations (
    file_id BIGINT NOT NULL, row_number BIGINT NOT NULL,
    system VARCHAR, niin VARCHAR, installed_on VARCHAR, removed_on VARCHAR, failed VARCHAR,
    failed_on VARCHAR, serial VARCHAR, asset VARCHAR, position VARCHAR, other_cells VARCHAR
);

CREATE TABLE raw.lifetimes (
    file_id BIGINT NOT NULL, row_number BIGINT NOT NULL,
    system VARCHAR, niin VARCHAR, age_hours VARCHAR, failed VARCHAR, entry_age_hours VARCHAR,
    count VARCHAR, other_cells VARCHAR
);

CREATE TABLE raw.stock (
    file_id BIGINT NOT NULL, row_number BIGINT NOT NULL,
    system VARCHAR, niin VARCHAR, on_hand VARCHAR, other_cells VARCHAR
);
