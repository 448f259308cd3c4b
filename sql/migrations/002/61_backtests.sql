-- Backtests get an id, and the provenance of every other result.
ALTER TABLE out.backtests ADD COLUMN backtest_id BIGINT;
COMMENT ON COLUMN out.backtests.backtest_id IS 'The backtest''s number';
ALTER TABLE out.backtests ADD COLUMN product_version VARCHAR;
ALTER TABLE out.backtests ADD COLUMN settings JSON;
ALTER TABLE out.backtests ADD COLUMN notices JSON;
ALTER TABLE out.backtests ADD COLUMN warnings JSON;

-- One row for each NIIN that a backtest scored. Format 1 kept only the totals.
CREATE TABLE out.backtest_niins (
    backtest_id BIGINT NOT NULL,
    niin VARCHAR NOT NULL,
    exposure_hours DOUBLE NOT NULL,
    predicted_failures DOUBLE NOT NULL,
    predicted_low BIGINT NOT NULL,
    predicted_high BIGINT NOT NULL,
    observed_failures BIGINT NOT NULL
);

COMMENT ON COLUMN out.backtest_niins.backtest_id IS 'The backtest, in out.backtests';
COMMENT ON COLUMN out.backtest_niins.exposure_hours IS 'Its exposure after the split';
COMMENT ON COLUMN out.backtest_niins.predicted_failures IS 'The failures expected in that exposure';
COMMENT ON COLUMN out.backtest_niins.predicted_low IS 'The lower end of their 90% interval';
COMMENT ON COLUMN out.backtest_niins.predicted_high IS 'The upper end of their 90% interval';
COMMENT ON COLUMN out.backtest_niins.observed_failures IS 'The failures that came';
