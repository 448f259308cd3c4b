-- One row for each event in force, net of returns. One that stands in two exports is taken from
-- the later.
CREATE OR REPLACE VIEW core.events AS
SELECT loaded.* EXCLUDE (typed_niin) REPLACE (coalesce(netted.quantity_left, loaded.quantity) AS quantity)
FROM core.loaded_events AS loaded
SEMI JOIN core.active_files USING (file_id)
ANTI JOIN core.repeats USING (file_id, row_number)
LEFT JOIN core.netted_events AS netted USING (file_id, row_number)
WHERE coalesce(netted.quantity_left, 1) > 0;
