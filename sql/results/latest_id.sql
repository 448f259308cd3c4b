-- The id of a system's latest result of one kind, or null.
SELECT max(COLUMNS([$key])) FROM query_table($table) WHERE system = $system;
