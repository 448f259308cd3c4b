ALTER TABLE raw.{table} ADD COLUMN "{column}" VARCHAR;
ALTER TABLE core.loaded_{table} ADD COLUMN "{column}" {type};
