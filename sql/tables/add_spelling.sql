-- The part number as the row's file spells it, where that is not the number that it counts under.
ALTER TABLE core.loaded_{table} ADD COLUMN "typed_{column}" VARCHAR;
