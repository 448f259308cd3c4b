CREATE TABLE memory.{table} AS FROM store.{table} LIMIT 0;
