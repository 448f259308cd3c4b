-- One row for each ship that has parts of known age.
SELECT DISTINCT asset FROM out.ages WHERE system = $system AND asset IS NOT NULL ORDER BY asset;
