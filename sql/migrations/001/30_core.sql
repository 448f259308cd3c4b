-- One row for each valid row of each file ever loaded. The views without "loaded_" show the
-- rows in force.

CREATE TABLE core.loaded_parts (
    file_id BIGINT NOT NULL, row_number BIGINT NOT NULL,
    system VARCHAR, block_id VARCHAR, niin VARCHAR, quantity BIGINT, nomenclature VARCHAR,
    unit_cost DOUBLE, weight DOUBLE, volume DOUBLE, lead_time_days DOUBLE, repair_hours DOUBLE,
    min_spares BIGINT, max_spares BIGINT
);

CREATE TABLE core.loaded_rbd (
    file_id BIGINT NOT NULL, row_number BIGINT NOT NULL,
    system VARCHAR, block_id VARCHAR, parent_id VARCHAR, name VARCHAR, installed BIGINT,
    required BIGINT, redundancy VARCHAR, children_required BIGINT
);

CREATE TABLE core.loaded_impact (
    file_id BIGINT NOT NULL, row_number BIGINT NOT NULL,
    system VARCHAR, niin VARCHAR, block_id VARCHAR, part_impact VARCHAR, block_impact VARCHAR
);

CREATE TABLE core.loaded_failure_metrics (
    file_id BIGINT NOT NULL, row_number BIGINT NOT NULL,
    system VARCHAR, niin VARCHAR, start_date DATE, end_date DATE, energized_hours DOUBLE,
    critical_failures BIGINT, noncritical_failures BIGINT, total_failures BIGINT,
    mtbf_hours DOUBLE, parts_per_system BIGINT, prior_weight_failures DOUBLE
);

-- As in raw.events, the compressions are named for speed.
CREATE TABLE core.loaded_events (
    file_id BIGINT NOT NULL USING COMPRESSION rle,
    row_number BIGINT NOT NULL USING COMPRESSION bitpacking,
    system VARCHAR USING COMPRESSION dictionary,
    asset VARCHAR USING COMPRESSION dictionary,
    niin VARCHAR USING COMPRESSION dictionary,
    date TIMESTAMP,
    action VARCHAR USING COMPRESSION dictionary,
    quantity BIGINT USING COMPRESSION bitpacking,
    severity VARCHAR USING COMPRESSION dictionary,
    position VARCHAR USING COMPRESSION dictionary,
    serial VARCHAR,
    meter_hours DOUBLE,
    downtime_hours DOUBLE,
    job_id VARCHAR USING COMPRESSION fsst
);

CREATE TABLE core.loaded_assets (
    file_id BIGINT NOT NULL, row_number BIGINT NOT NULL,
    system VARCHAR, asset VARCHAR, observed_from TIMESTAMP, observed_to TIMESTAMP,
    duty_cycle DOUBLE, in_service_on TIMESTAMP
);

CREATE TABLE core.loaded_installations (
    file_id BIGINT NOT NULL, row_number BIGINT NOT NULL,
    system VARCHAR, niin VARCHAR, installed_on TIMESTAMP, removed_on TIMESTAMP, failed BOOLEAN,
    failed_on TIMESTAMP, serial VARCHAR, asset VARCHAR, position VARCHAR
);

CREATE TABLE core.loaded_lifetimes (
    file_id BIGINT NOT NULL, row_number BIGINT NOT NULL,
    system VARCHAR, niin VARCHAR, age_hours DOUBLE, failed BOOLEAN, entry_age_hours DOUBLE,
    count BIGINT
);

CREATE TABLE core.loaded_stock (
    file_id BIGINT NOT NULL, row_number BIGINT NOT NULL,
    system VARCHAR, niin VARCHAR, on_hand BIGINT
);
