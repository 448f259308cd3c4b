-- The system's latest backtest, if it has one.
SELECT * FROM out.backtests WHERE system = $system ORDER BY made_at DESC LIMIT 1;
