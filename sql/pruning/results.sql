-- One row for each row of a table of results, with what decides whether it is kept.
SELECT
    COLUMNS([$key]) AS id,
    COLUMNS([$subject]) AS subject,
    COLUMNS(LAMBDA name: list_contains($references::VARCHAR[], name) OR name IN ('made_at', 'passed')),
    coalesce(to_json(file_ids), '[]'::JSON) AS file_ids
FROM query_table($table)
ORDER BY id;
