SELECT coalesce(max(COLUMNS([$key])), 0) + 1 FROM query_table($table);
