-- One row for each observed asset, in the order of its number from zero.
-- Reads: spans
-- Makes: demand_assets

CREATE OR REPLACE TEMP TABLE demand_assets AS
SELECT
    asset_key,
    row_number() OVER (ORDER BY asset_key) - 1 AS asset_number,
    min(asset) AS asset,
    min(opens) AS opens,
    max(closes) AS closes,
    ordered_sum(hours_between(opens, closes)) / 24 AS days
FROM spans
GROUP BY asset_key;

SELECT asset, opens, closes, days FROM demand_assets ORDER BY asset_number;
