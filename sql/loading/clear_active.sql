-- Empties the list of files in force, and returns what it held.
DELETE FROM core.active_files RETURNING file_id, system;
