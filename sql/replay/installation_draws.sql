-- One row for each window and each NIIN with an installation that failed on its asset in it.
SELECT window_id, niin, count(*) AS units
FROM (
    SELECT unpadded(asset) AS asset_name, coalesce(failed_on, removed_on) AS date, niin
    FROM core.installations
    SEMI JOIN (FROM best_evidence WHERE source = 'installations') USING (niin)
    WHERE system = getvariable('system') AND failed
) AS drawn
ASOF JOIN played_windows ON played_windows.asset_name = drawn.asset_name AND starts <= date
WHERE date < ends
GROUP BY ALL;
