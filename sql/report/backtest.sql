-- The system's latest backtest, if it has one.
SELECT * FROM out.backtests WHERE system = $system ORDER BY backtest_id DESC LIMIT 1;
