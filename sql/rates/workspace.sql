-- What each source says of each NIIN. Of several, the lowest rank is used.
CREATE OR REPLACE TEMP TABLE evidence (
    niin VARCHAR, source VARCHAR, rank INTEGER, failures BIGINT, exposure_hours DOUBLE
);

CREATE OR REPLACE TEMP TABLE findings (
    finding VARCHAR, niin VARCHAR, file_id BIGINT, row_number BIGINT
);
