-- Both tables are rebuilt from the snapshots whenever those change.

-- One row for each block. The copies are those in the whole system.
CREATE TABLE core.blocks (
    system VARCHAR NOT NULL,
    block_id VARCHAR NOT NULL,
    parent_id VARCHAR,
    name VARCHAR,
    level INTEGER NOT NULL,
    subsystem_id VARCHAR,
    installed BIGINT NOT NULL,
    required BIGINT NOT NULL,
    is_standby BOOLEAN NOT NULL,
    children_required BIGINT,
    installed_copies DOUBLE NOT NULL,
    required_copies DOUBLE NOT NULL,
    operating_copies DOUBLE NOT NULL
);

-- One row for each row of the parts list, placed in the block tree.
CREATE TABLE core.placements (
    system VARCHAR NOT NULL,
    niin VARCHAR NOT NULL,
    block_id VARCHAR,
    subsystem_id VARCHAR,
    quantity BIGINT NOT NULL,
    installed_copies DOUBLE NOT NULL,
    required_copies DOUBLE NOT NULL,
    operating_copies DOUBLE NOT NULL,
    is_modelled BOOLEAN NOT NULL,
    has_impact_row BOOLEAN NOT NULL,
    file_id BIGINT NOT NULL,
    row_number BIGINT NOT NULL
);
