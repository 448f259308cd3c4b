-- The rows of one stored result, in the order in which they were written.
SELECT * FROM query_table($table) WHERE COLUMNS([$key]) = $id;
