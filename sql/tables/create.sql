CREATE TABLE raw.{table} (file_id BIGINT NOT NULL, row_number BIGINT NOT NULL, other_cells VARCHAR);
CREATE TABLE core.loaded_{table} (file_id BIGINT NOT NULL, row_number BIGINT NOT NULL);
