-- One row for each row of core.placements that a plan leaves out because of where or when it is fitted.
-- The day is $as_of or else that of the latest load. With no $asset, a NIIN that differs
-- between assets is taken as on the one with the most units. A null $system stands for all.
WITH dated AS (
    SELECT
        system, niin, coalesce(parent_niin, '') AS place, placement_id, installed_copies,
        lower(ltrim(asset, '0')) AS asset_name,
        coalesce($as_of::DATE, latest_load) AS day,
        CASE
            WHEN fitted_from::DATE > day THEN 'later'
            -- A fit lasts through its last day, unless another of its NIIN starts on that day.
            WHEN fitted_to::DATE < day THEN 'earlier'
            WHEN fitted_to::DATE = day AND bool_or(fitted_from::DATE = day) OVER (
                PARTITION BY system, niin, parent_niin, asset_name
            ) AND fitted_from::DATE IS DISTINCT FROM day THEN 'earlier'
        END AS not_now
    FROM core.placements
    CROSS JOIN (SELECT max(loaded_at)::DATE AS latest_load FROM core.loads)
    WHERE system = coalesce($system, system)
        AND (asset IS NOT NULL OR fitted_from IS NOT NULL OR fitted_to IS NOT NULL)
),

fullest AS (
    SELECT system, niin, place, first(asset_name ORDER BY units DESC, asset_name) AS fullest_asset
    FROM (
        SELECT system, niin, place, asset_name, sum(installed_copies) AS units
        FROM dated
        WHERE not_now IS NULL AND asset_name IS NOT NULL
        GROUP BY ALL
    )
    GROUP BY ALL
)

SELECT
    placement_id,
    niin,
    CASE
        WHEN asset_name <> lower(ltrim(trim($asset), '0')) THEN 'elsewhere'
        WHEN not_now IS NOT NULL THEN not_now
        WHEN $asset IS NULL AND asset_name <> fullest_asset THEN 'elsewhere'
    END AS fitted
FROM dated
LEFT JOIN fullest USING (system, niin, place)
WHERE fitted IS NOT NULL
ORDER BY niin, placement_id;
