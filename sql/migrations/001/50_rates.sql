-- One row for each system: its latest fit, and the files in force when it was made.
CREATE TABLE out.fits (
    system VARCHAR NOT NULL,
    fitted_at TIMESTAMP NOT NULL,
    product_version VARCHAR NOT NULL,
    settings JSON NOT NULL,
    file_ids BIGINT[] NOT NULL,
    prior JSON,
    data_quality JSON NOT NULL
);

-- One row for each NIIN of a system that has records or a given MTBF.
CREATE TABLE out.rates (
    system VARCHAR NOT NULL,
    niin VARCHAR NOT NULL,
    source VARCHAR NOT NULL,
    failures BIGINT,
    exposure_hours DOUBLE,
    given_mtbf_hours DOUBLE,
    rate_per_hour DOUBLE NOT NULL,
    rate_low DOUBLE,
    rate_high DOUBLE,
    mdbcf_days DOUBLE,
    mdbcf_low_days DOUBLE,
    mdbcf_high_days DOUBLE,
    point_rate_per_hour DOUBLE NOT NULL,
    predictive_rate_per_hour DOUBLE NOT NULL,
    predictive_shape DOUBLE,
    weibull_shape DOUBLE,
    weibull_scale_hours DOUBLE,
    life_pattern VARCHAR
);

-- One row for each age, in energised hours, of the copies still fitted when observation ended.
CREATE TABLE out.ages (
    system VARCHAR NOT NULL,
    niin VARCHAR NOT NULL,
    asset VARCHAR,
    age_hours DOUBLE NOT NULL,
    copies BIGINT NOT NULL
);

-- One row for each row of failure_metrics that the latest fit used.
CREATE TABLE out.periods (
    system VARCHAR NOT NULL,
    niin VARCHAR NOT NULL,
    start_date DATE,
    end_date DATE,
    failures BIGINT,
    exposure_hours DOUBLE,
    mtbf_hours DOUBLE,
    prior_weight_failures DOUBLE,
    file_id BIGINT NOT NULL,
    row_number BIGINT NOT NULL
);

-- One row for each oddity that the latest fit found in a system's data.
CREATE TABLE out.findings (
    system VARCHAR NOT NULL,
    finding VARCHAR NOT NULL,
    niin VARCHAR,
    file_id BIGINT,
    row_number BIGINT
);

-- One row for each NIIN with a failure on record: its Weibull life, or why there is none.
CREATE TABLE out.lives (
    system VARCHAR NOT NULL,
    niin VARCHAR NOT NULL,
    lives BIGINT NOT NULL,
    failures BIGINT NOT NULL,
    shape DOUBLE,
    shape_low DOUBLE,
    shape_high DOUBLE,
    scale_hours DOUBLE,
    scale_low_hours DOUBLE,
    scale_high_hours DOUBLE,
    constant_rate_p_value DOUBLE,
    pattern VARCHAR,
    no_estimate_reason VARCHAR
);

-- One row for each step of a NIIN's Kaplan-Meier curve, with 90% bounds. Long curves are thinned.
CREATE TABLE out.kaplan_meier (
    system VARCHAR NOT NULL,
    niin VARCHAR NOT NULL,
    age_hours DOUBLE NOT NULL,
    survival DOUBLE NOT NULL,
    survival_low DOUBLE NOT NULL,
    survival_high DOUBLE NOT NULL
);

-- One row for each asset with repairs in the log: whether they are coming faster or slower.
CREATE TABLE out.trends (
    system VARCHAR NOT NULL,
    asset VARCHAR NOT NULL,
    repairs BIGINT NOT NULL,
    hours DOUBLE NOT NULL,
    laplace_statistic DOUBLE NOT NULL,
    p_value DOUBLE NOT NULL,
    shape DOUBLE,
    scale_hours DOUBLE,
    trend VARCHAR
);

-- One row for each backtest, with the files in force when it was made.
CREATE TABLE out.backtests (
    made_at TIMESTAMP NOT NULL,
    file_ids BIGINT[] NOT NULL,
    system VARCHAR NOT NULL,
    split DATE NOT NULL,
    until DATE NOT NULL,
    rates VARCHAR NOT NULL,
    failures_before BIGINT NOT NULL,
    exposure_before_hours DOUBLE NOT NULL,
    predicted_failures DOUBLE NOT NULL,
    predicted_low BIGINT NOT NULL,
    predicted_high BIGINT NOT NULL,
    observed_failures BIGINT NOT NULL,
    coverage DOUBLE NOT NULL,
    expected_coverage DOUBLE NOT NULL,
    passed BOOLEAN,
    verdict VARCHAR NOT NULL
);
