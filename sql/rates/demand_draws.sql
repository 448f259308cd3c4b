-- One row for each job on each NIIN in the frame drawn_parts. The lines of one day that have no
-- job number share a row, and `lines` counts them if each is for one unit.
-- Reads: demand_assets, log, spans

SELECT
    part,
    asset_number AS asset,
    date::DATE - DATE '1970-01-01' AS day,
    sum(quantity)::BIGINT AS units,
    if(job_id IS NULL AND max(quantity) = 1, count(*), 1) AS lines
FROM log
JOIN drawn_parts USING (niin)
JOIN (SELECT span, asset_number FROM spans JOIN demand_assets USING (asset_key)) USING (span)
WHERE counts AND quantity > 0
GROUP BY part, asset_number, day, job_id
ORDER BY ALL;
