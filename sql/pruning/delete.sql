DELETE FROM {table} WHERE {key} IN (SELECT id FROM doomed);
