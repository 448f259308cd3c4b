-- One row for each kind of oddity, with the first places where it shows.
WITH placed AS (
    SELECT
        finding,
        concat_ws(' ', niin, '(' || files.file || ' row ' || row_number || ')') AS place,
        row_number() OVER (PARTITION BY finding ORDER BY file_id, row_number, niin) AS position
    FROM findings
    LEFT JOIN core.files USING (file_id)
)

SELECT finding, count(*) AS count, list(place ORDER BY position) FILTER (position <= 3) AS examples
FROM placed
GROUP BY finding
ORDER BY finding;
