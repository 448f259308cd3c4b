-- One row for each observation period taken from the log, for an asset that `assets` lacks.
CREATE TABLE core.assumed_assets (
    file_id BIGINT NOT NULL,
    row_number BIGINT NOT NULL,
    system VARCHAR NOT NULL,
    asset VARCHAR NOT NULL,
    observed_from TIMESTAMP NOT NULL,
    observed_to TIMESTAMP NOT NULL,
    duty_cycle DOUBLE NOT NULL
);

COMMENT ON COLUMN core.assumed_assets.row_number IS 'The first row of the log in the period';
COMMENT ON COLUMN core.assumed_assets.asset IS 'The ship or machine';
COMMENT ON COLUMN core.assumed_assets.observed_from IS 'When its records are taken to begin';
COMMENT ON COLUMN core.assumed_assets.observed_to IS 'When its records are taken to end';
COMMENT ON COLUMN core.assumed_assets.duty_cycle IS 'Always 1, as for a blank one: meters override it';

-- One row for each NIIN in the log of a system that has no parts list.
CREATE TABLE core.assumed_parts (
    file_id BIGINT NOT NULL,
    row_number BIGINT NOT NULL,
    system VARCHAR NOT NULL,
    niin VARCHAR NOT NULL,
    quantity BIGINT NOT NULL
);

COMMENT ON COLUMN core.assumed_parts.row_number IS 'The first row of the log that names it';
COMMENT ON COLUMN core.assumed_parts.quantity IS 'Always 1, so its rate is that of a whole asset';
