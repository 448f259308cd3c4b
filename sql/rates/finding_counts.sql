-- Counts the findings of each kind.
-- Reads: core.files, core.loaded_assets, core.loaded_events, findings
-- Makes: finding_examples

-- One row for each kind of finding, with the first places where it shows.
CREATE OR REPLACE TEMP TABLE finding_examples AS
SELECT *, count(*) OVER (PARTITION BY finding) AS count
FROM findings
QUALIFY row_number() OVER (PARTITION BY finding ORDER BY file_id, row_number, niin) <= 3;

-- A finding of an asset is named by that asset.
WITH named_assets AS (
    SELECT finding, file_id, row_number, asset
    FROM (
        SELECT file_id, row_number, asset FROM core.loaded_events
        UNION ALL
        SELECT file_id, row_number, asset FROM core.loaded_assets
    )
    JOIN finding_examples USING (file_id, row_number)
    WHERE niin IS NULL
        OR finding IN ('event_on_unknown_asset', 'event_outside_window', 'bad_meter_reading')
)

SELECT
    finding,
    min(count) AS count,
    list(
        concat_ws(' ', coalesce(asset, niin), '(' || files.file || ' row ' || row_number || ')')
        ORDER BY file_id, row_number, niin
    ) AS examples
FROM finding_examples
LEFT JOIN named_assets USING (finding, file_id, row_number)
LEFT JOIN core.files USING (file_id)
GROUP BY finding
ORDER BY finding;
