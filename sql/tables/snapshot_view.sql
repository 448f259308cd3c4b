-- One row for each row of the snapshot in force.
CREATE OR REPLACE VIEW core.{table} AS
SELECT {columns} FROM core.loaded_{table} SEMI JOIN core.active_files USING (file_id, system);
