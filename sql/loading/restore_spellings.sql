-- Puts a file's rows back under their numbers as typed, which the frame `restored` has.
CREATE OR REPLACE TEMP TABLE as_typed AS
SELECT loaded.* REPLACE (coalesce(restored.typed, loaded.niin) AS niin)
FROM core.loaded_{table} AS loaded
JOIN raw.{table} AS cells USING (file_id, row_number)
LEFT JOIN restored ON restored.text = cells.niin AND restored.niin = loaded.niin
WHERE file_id = $file_id;

DELETE FROM core.loaded_{table} WHERE file_id = $file_id;
INSERT INTO core.loaded_{table} FROM as_typed ORDER BY row_number;
DROP TABLE as_typed;
