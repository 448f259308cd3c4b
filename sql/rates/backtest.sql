-- The system's latest backtest on these files, if it has one.
-- Reads: out.backtests

SELECT *
FROM out.backtests
WHERE system = $system AND file_ids = $file_ids::BIGINT[]
ORDER BY backtest_id DESC
LIMIT 1;
