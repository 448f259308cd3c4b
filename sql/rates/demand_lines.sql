-- Sets aside the failures of the NIINs in the frame logged_parts, which are then read many times.
-- Returns the number of all the lines in the log that fall in a span of observation.
-- Reads: demand_assets, log, logged_niins, spans
-- Makes: demand_lines

CREATE OR REPLACE TEMP TABLE demand_lines AS
SELECT
    part::INTEGER AS part,
    asset_number::INTEGER AS asset,
    (date::DATE - DATE '1970-01-01')::INTEGER AS day,
    quantity,
    hashed(job_id) AS job
FROM log
JOIN logged_parts USING (niin)
JOIN (SELECT span, asset_number FROM spans JOIN demand_assets USING (asset_key)) USING (span)
WHERE counts AND quantity > 0;

SELECT coalesce(sum(lines), 0) FROM logged_niins;
