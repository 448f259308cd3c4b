-- The notices raised while the file was read. Null for a file of format 1, which has `notes`.
ALTER TABLE core.files ADD COLUMN notices JSON;
