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
