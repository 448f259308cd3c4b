-- One row for each record in force. One that stands in two exports is taken from the newer.
CREATE OR REPLACE VIEW core.{table} AS
SELECT {columns} FROM core.loaded_{table}
SEMI JOIN core.active_files USING (file_id)
ANTI JOIN core.repeats USING (file_id, row_number);
