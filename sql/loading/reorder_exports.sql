-- Records a table's new order of exports, and forgets all that was found by those not kept.
CREATE OR REPLACE TEMP TABLE outdated AS
SELECT file_id
FROM core.files
WHERE table_name = $table AND NOT list_contains($kept_ids::BIGINT[], file_id);

DELETE FROM core.repeats WHERE repeated_in_file_id IN (FROM outdated);
DELETE FROM core.doubted_events WHERE later_file_id IN (FROM outdated);
DELETE FROM core.export_order WHERE table_name = $table;

INSERT INTO core.export_order
SELECT $table, place - 1, file_id
FROM unnest($file_ids::BIGINT[]) WITH ORDINALITY AS listed (file_id, place);
