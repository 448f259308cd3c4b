-- One row for each asset's stored trend.
-- Reads: out.trends

SELECT * FROM out.trends WHERE system = $system ORDER BY asset;
