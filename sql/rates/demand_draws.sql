-- One row for each job on each part in the frame drawn_parts. The lines of one day that have no
-- job number share a row, and `lines` counts them if each is for one unit.
-- Reads: demand_lines

SELECT
    part,
    asset,
    day,
    sum(quantity)::BIGINT AS units,
    if(job IS NULL AND max(quantity) = 1, count(*), 1) AS lines
FROM demand_lines
SEMI JOIN drawn_parts USING (part)
GROUP BY part, asset, day, job
ORDER BY ALL;
