-- A user's query may read the store and nothing else: no files, no network, no extensions.
SET enable_external_access = false;
SET lock_configuration = true;
