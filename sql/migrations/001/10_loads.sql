-- Lists are kept as JSON, because DuckDB 1.0 cannot read a list column with no element in it.

CREATE SCHEMA raw;
CREATE SCHEMA core;
CREATE SCHEMA out;

-- One row for each format that the store has been through. Times in the store are UTC.
CREATE TABLE core.store_format (
    format_version INTEGER NOT NULL,
    product_version VARCHAR NOT NULL,
    applied_at TIMESTAMP NOT NULL,
    views JSON NOT NULL
);

-- One row for each load that changed something.
CREATE TABLE core.loads (
    load_id BIGINT NOT NULL,
    loaded_at TIMESTAMP NOT NULL,
    product_version VARCHAR NOT NULL,
    withdrawn_at TIMESTAMP
);

-- One row for each version of a file or sheet that was read.
CREATE TABLE core.files (
    file_id BIGINT NOT NULL,
    load_id BIGINT NOT NULL,
    table_name VARCHAR NOT NULL,
    file VARCHAR NOT NULL,
    path VARCHAR NOT NULL,
    fingerprint VARCHAR NOT NULL,
    content_sha256 VARCHAR NOT NULL,
    headers JSON NOT NULL,
    systems JSON NOT NULL,
    rows_loaded BIGINT NOT NULL,
    rows_rejected BIGINT NOT NULL,
    failures_set_aside BIGINT NOT NULL,
    notes JSON NOT NULL
);

-- One row for each thing that a load found at a path. No file means that the path was vacated.
CREATE TABLE core.load_entries (
    load_id BIGINT NOT NULL,
    path VARCHAR NOT NULL,
    part VARCHAR NOT NULL,
    file_id BIGINT,
    appends BOOLEAN NOT NULL
);

-- One row for each file and system in force, worked out by replaying the entries.
CREATE TABLE core.active_files (
    file_id BIGINT NOT NULL,
    system VARCHAR NOT NULL
);

-- One row for each copy of a record that does not count, because another file in force holds it.
CREATE TABLE core.repeats (
    file_id BIGINT NOT NULL,
    row_number BIGINT NOT NULL,
    repeated_in_file_id BIGINT NOT NULL
);

-- One row for each fault in a row that was set aside.
CREATE TABLE core.loaded_rejects (
    file_id BIGINT NOT NULL,
    row_number BIGINT NOT NULL,
    column_name VARCHAR,
    value VARCHAR,
    reason VARCHAR NOT NULL,
    remedy VARCHAR NOT NULL
);

-- One row for each system and load that changed its default flags.
CREATE TABLE core.folder_settings (
    load_id BIGINT NOT NULL,
    system VARCHAR NOT NULL,
    settings JSON NOT NULL
);
