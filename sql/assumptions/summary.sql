-- One row: what has been assumed for a system.
SELECT
    (SELECT count(*) FROM core.assumed_parts WHERE system = $system) AS parts,
    (SELECT count(*) FROM core.assets WHERE system = $system) > count(*) AS has_assets_table,
    coalesce(list(DISTINCT asset ORDER BY asset), []) AS assets,
    min(observed_from)::DATE AS first_day,
    max(observed_to)::DATE AS last_day
FROM core.assumed_assets
WHERE system = $system;
