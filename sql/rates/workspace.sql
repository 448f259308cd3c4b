-- Sets the variables and macros that the later scripts use, and the empty tables that they fill.
-- Reads: core.loaded_failure_metrics
-- Makes: described_findings, evidence, findings, lives, reporting_periods

-- Observation stops at `cut`. Failures count if they fall before `failures_before`.
SET VARIABLE system = $system;
SET VARIABLE count_all = $count_all;
SET VARIABLE cut = $cut::TIMESTAMP;
SET VARIABLE failures_before = $failures_before::TIMESTAMP;

CREATE OR REPLACE TEMP MACRO hours_between(earlier, later) AS
(epoch_us(later) - epoch_us(earlier)) / 3.6e9;

-- Rows arrive in an order that varies from run to run, and so would a plain sum's last digit.
CREATE OR REPLACE TEMP MACRO ordered_sum(amount) AS sum(amount ORDER BY amount);

-- An asset, serial or position is the same one after a spreadsheet has dropped its leading zeros.
CREATE OR REPLACE TEMP MACRO unpadded(id) AS ltrim(id, '0');

-- A number to stand for an id. DuckDB's own hash is often the same for two long texts that differ in
-- a few digits, such as N1234568-0000010 and N1234563-0000015.
CREATE OR REPLACE TEMP MACRO hashed(id) AS
CASE WHEN strlen(id) <= 12 THEN hash(id) WHEN id IS NOT NULL THEN hash(md5_number(id)) END;

-- What each source says of each NIIN. Of several, the lowest rank is used.
CREATE OR REPLACE TEMP TABLE evidence (
    niin VARCHAR, source VARCHAR, rank INTEGER, failures BIGINT, exposure_hours DOUBLE
);

-- One row for each period of failure_metrics to use.
CREATE OR REPLACE TEMP TABLE reporting_periods AS
SELECT *, NULL::BIGINT AS failures, NULL::VARCHAR AS kind FROM core.loaded_failure_metrics LIMIT 0;

-- One row for each life of known age, or for several alike. `is_installed` is still running at the
-- end, and only then is the asset needed.
CREATE OR REPLACE TEMP TABLE lives (
    niin VARCHAR, source ENUM ('lifetimes', 'installations', 'events'), asset VARCHAR,
    entry_hours DOUBLE, age_hours DOUBLE, failed BOOLEAN, is_installed BOOLEAN, units BIGINT,
    failure_mode VARCHAR, last_good_hours DOUBLE
);

CREATE OR REPLACE TEMP TABLE findings (
    finding VARCHAR, niin VARCHAR, file_id BIGINT, row_number BIGINT
);

-- Findings about an asset or a stretch of time, which bring their own example text.
CREATE OR REPLACE TEMP TABLE described_findings (
    finding VARCHAR, example VARCHAR, file_id BIGINT, row_number BIGINT
);
