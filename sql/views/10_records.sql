-- One row for each record in force. One that stands in two exports is taken from the newer.
CREATE OR REPLACE VIEW core.failure_metrics AS
SELECT * FROM core.loaded_failure_metrics
SEMI JOIN core.active_files USING (file_id)
ANTI JOIN core.repeats USING (file_id, row_number);

CREATE OR REPLACE VIEW core.events AS
SELECT * FROM core.loaded_events
SEMI JOIN core.active_files USING (file_id)
ANTI JOIN core.repeats USING (file_id, row_number);

CREATE OR REPLACE VIEW core.installations AS
SELECT * FROM core.loaded_installations
SEMI JOIN core.active_files USING (file_id)
ANTI JOIN core.repeats USING (file_id, row_number);

CREATE OR REPLACE VIEW core.lifetimes AS
SELECT * FROM core.loaded_lifetimes
SEMI JOIN core.active_files USING (file_id)
ANTI JOIN core.repeats USING (file_id, row_number);

-- One row for each fault in a file in force.
CREATE OR REPLACE VIEW core.rejects AS
SELECT
    files.file,
    loaded_rejects.row_number AS "row",
    loaded_rejects.column_name AS "column",
    loaded_rejects.value,
    loaded_rejects.reason,
    loaded_rejects.remedy,
    files.table_name,
    files.file_id
FROM core.loaded_rejects
JOIN core.files USING (file_id)
SEMI JOIN core.active_files USING (file_id);
