-- One row for each part number that a long catalog or list of substitutes was searched for.
CREATE TABLE core.sought_numbers (
    file_id BIGINT NOT NULL,
    spelling VARCHAR NOT NULL
);
COMMENT ON COLUMN core.sought_numbers.spelling IS 'The number, as another file spells it';
