-- Counts the findings of each kind.
-- Reads: core.files, core.loaded_assets, core.loaded_events, core.loaded_meters,
--     described_findings, findings
-- Makes: finding_examples

-- One row for each kind of finding, with the first places where it shows.
CREATE OR REPLACE TEMP TABLE finding_examples AS
SELECT *, count(*) OVER (PARTITION BY finding) AS count
FROM (FROM findings UNION ALL BY NAME FROM described_findings)
QUALIFY row_number() OVER (
    PARTITION BY finding ORDER BY file_id NULLS FIRST, row_number, niin, example
) <= 3;

-- A finding of an asset is named by that asset.
WITH named_assets AS (
    SELECT DISTINCT finding, file_id, row_number, asset
    FROM (
        SELECT file_id, row_number, asset FROM core.loaded_events
        UNION ALL
        SELECT file_id, row_number, asset FROM core.loaded_assets
        UNION ALL
        SELECT file_id, row_number, asset FROM core.loaded_meters
    )
    JOIN finding_examples USING (file_id, row_number)
    WHERE niin IS NULL OR finding IN (
        'event_on_unknown_asset', 'event_outside_window', 'bad_meter_reading', 'zero_meter_reading',
        'stuck_meter'
    )
)

SELECT
    finding,
    min(count) AS count,
    list(
        coalesce(
            example, concat_ws(' ', coalesce(asset, niin), '(' || files.file || ' row ' || row_number || ')')
        )
        ORDER BY file_id NULLS FIRST, row_number, niin, example
    ) AS examples
FROM finding_examples
LEFT JOIN named_assets USING (finding, file_id, row_number)
LEFT JOIN core.files USING (file_id)
GROUP BY finding
ORDER BY finding;
