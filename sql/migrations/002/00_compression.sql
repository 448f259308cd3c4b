-- DuckDB 2 refuses to copy, export or import a column that asks for dictionary or FSST compression,
-- and a column's compression cannot be altered. So the two tables that ask for them are made anew.

ALTER TABLE raw.events RENAME TO events_of_format_1;
CREATE TABLE raw.events (
    file_id BIGINT NOT NULL USING COMPRESSION rle,
    row_number BIGINT NOT NULL USING COMPRESSION bitpacking,
    system VARCHAR,
    asset VARCHAR,
    niin VARCHAR,
    date VARCHAR,
    action VARCHAR,
    quantity VARCHAR,
    severity VARCHAR,
    position VARCHAR,
    serial VARCHAR,
    meter_hours VARCHAR,
    downtime_hours VARCHAR,
    job_id VARCHAR,
    other_cells VARCHAR
);
INSERT INTO raw.events BY NAME FROM raw.events_of_format_1;
DROP TABLE raw.events_of_format_1;

ALTER TABLE core.loaded_events RENAME TO loaded_events_of_format_1;
CREATE TABLE core.loaded_events (
    file_id BIGINT NOT NULL USING COMPRESSION rle,
    row_number BIGINT NOT NULL USING COMPRESSION bitpacking,
    system VARCHAR,
    asset VARCHAR,
    niin VARCHAR,
    date TIMESTAMP,
    action VARCHAR,
    quantity BIGINT USING COMPRESSION bitpacking,
    severity VARCHAR,
    position VARCHAR,
    serial VARCHAR,
    meter_hours DOUBLE,
    downtime_hours DOUBLE,
    job_id VARCHAR
);
INSERT INTO core.loaded_events BY NAME FROM core.loaded_events_of_format_1;
DROP TABLE core.loaded_events_of_format_1;
