-- A list that can be empty is JSON, because DuckDB 1.0 cannot read a column of empty lists.

-- One row for each time that a system's endurance was worked out, alone or for a plan.
CREATE TABLE out.endurance (
    endurance_id BIGINT NOT NULL,
    made_at TIMESTAMP NOT NULL,
    system VARCHAR NOT NULL,
    days DOUBLE NOT NULL,
    probability DOUBLE NOT NULL,
    mean_days DOUBLE,
    sd_days DOUBLE,
    endurance_days DOUBLE,
    method VARCHAR NOT NULL,
    standard_error DOUBLE,
    other_mtbf_days DOUBLE,
    other_failure_share DOUBLE NOT NULL,
    curve_days DOUBLE[] NOT NULL,
    curve DOUBLE[] NOT NULL,
    verification JSON,
    unrated_niins JSON NOT NULL,
    screened_niins JSON NOT NULL,
    settings JSON NOT NULL,
    warnings JSON NOT NULL
);

-- One row for each subsystem in an endurance result.
CREATE TABLE out.endurance_subsystems (
    endurance_id BIGINT NOT NULL,
    block_id VARCHAR NOT NULL,
    name VARCHAR,
    probability DOUBLE NOT NULL,
    mean_days DOUBLE,
    sd_days DOUBLE,
    endurance_days DOUBLE,
    failure_share DOUBLE NOT NULL,
    curve JSON NOT NULL
);

-- One row for each modelled NIIN in an endurance result, with the rate that was used.
CREATE TABLE out.endurance_niins (
    endurance_id BIGINT NOT NULL,
    niin VARCHAR NOT NULL,
    nomenclature VARCHAR,
    installed BIGINT NOT NULL,
    required BIGINT NOT NULL,
    operating BIGINT NOT NULL,
    on_shelf BIGINT NOT NULL,
    rate_per_hour DOUBLE NOT NULL,
    probability DOUBLE,
    mean_days DOUBLE,
    sd_days DOUBLE,
    endurance_days DOUBLE,
    failure_share DOUBLE NOT NULL
);

-- One row for each plan, with the product's version and the files in force behind it.
CREATE TABLE out.plans (
    plan_id BIGINT NOT NULL,
    made_at TIMESTAMP NOT NULL,
    product_version VARCHAR NOT NULL,
    file_ids BIGINT[] NOT NULL,
    system VARCHAR NOT NULL,
    feasible BOOLEAN NOT NULL,
    probability DOUBLE NOT NULL,
    best_probability DOUBLE,
    reason VARCHAR,
    total_spares BIGINT NOT NULL,
    total_cost DOUBLE,
    total_weight DOUBLE,
    total_volume DOUBLE,
    minimize VARCHAR NOT NULL,
    optimal BOOLEAN NOT NULL,
    gap DOUBLE,
    method VARCHAR NOT NULL,
    standard_error DOUBLE,
    point_probability DOUBLE,
    predictive_probability DOUBLE,
    other_mtbf_days DOUBLE,
    pooling JSON,
    verification JSON,
    unrated_niins JSON NOT NULL,
    settings JSON NOT NULL,
    warnings JSON NOT NULL,
    without_spares_id BIGINT NOT NULL,
    with_spares_id BIGINT NOT NULL
);

-- One row for each NIIN that a plan adds spares of.
CREATE TABLE out.plan_lines (
    plan_id BIGINT NOT NULL,
    niin VARCHAR NOT NULL,
    nomenclature VARCHAR,
    on_hand BIGINT NOT NULL,
    spares BIGINT NOT NULL,
    unit_cost DOUBLE,
    total_cost DOUBLE,
    priority BIGINT NOT NULL,
    probability_lost DOUBLE NOT NULL,
    uncertainty_spares BIGINT,
    source VARCHAR NOT NULL,
    failures BIGINT,
    exposure_hours DOUBLE,
    mdbcf_days DOUBLE,
    mdbcf_low_days DOUBLE,
    mdbcf_high_days DOUBLE
);

-- One row for each purchase of a plan, in the order in which to make them.
CREATE TABLE out.plan_buy_order (
    plan_id BIGINT NOT NULL,
    step BIGINT NOT NULL,
    niin VARCHAR NOT NULL,
    spares BIGINT NOT NULL,
    probability DOUBLE NOT NULL
);

-- One row for each point on a plan's trade-off curve.
CREATE TABLE out.plan_tradeoff (
    plan_id BIGINT NOT NULL,
    total DOUBLE NOT NULL,
    total_spares BIGINT NOT NULL,
    probability DOUBLE NOT NULL,
    changes JSON NOT NULL
);
