-- A user's query may read the store, which is open already, and nothing else. It can open no file,
-- not even to spill to: DuckDB lets a query write wherever DuckDB itself may.
SET enable_external_access = false;
SET disabled_filesystems = 'LocalFileSystem';
SET lock_configuration = true;
