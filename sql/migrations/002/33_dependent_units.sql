ALTER TABLE core.blocks ADD COLUMN common_cause DOUBLE DEFAULT 0;
ALTER TABLE core.blocks ADD COLUMN standby_rate DOUBLE DEFAULT 0;

COMMENT ON COLUMN core.blocks.common_cause IS 'The share of failures that take a part from all its units at once';
COMMENT ON COLUMN core.blocks.standby_rate IS 'A waiting unit''s failure rate, as a share of a running one''s';
