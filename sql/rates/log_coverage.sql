-- One row: how many assets have an observation period, and whether the log can be matched to them.
-- Reads: core.assets, core.events

SELECT
    count(DISTINCT ltrim(asset, '0')) AS assets,
    NOT coalesce(bool_or(asset = $one_site), false)
        AND EXISTS (FROM core.events WHERE system = $system AND asset = $one_site) AS names_no_asset
FROM core.assets
WHERE system = $system;
