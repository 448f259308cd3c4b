-- One row for each step of the chains of substitutes that end in a NIIN, the oldest first.
WITH RECURSIVE links AS (FROM core.substitutes WHERE system = $system),

steps AS (
    SELECT *, 1 AS distance FROM links WHERE replaced_by = $niin
    UNION
    SELECT links.*, distance + 1 FROM links JOIN steps ON links.replaced_by = steps.niin
)

SELECT niin, replaced_by, usable, file, row_number AS "row"
FROM steps
JOIN core.files USING (file_id)
GROUP BY ALL
ORDER BY max(distance) DESC, niin, "row";
