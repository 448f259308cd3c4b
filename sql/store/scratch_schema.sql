-- From here on `out` is in memory, and may be written although the store is read-only.
CREATE SCHEMA memory.out;
SET search_path = 'store.main,memory.out';
