-- Puts rows under their numbers in the table renumberings. They are copied and then deleted,
-- because DuckDB holds a whole UPDATE in memory.
CREATE OR REPLACE TEMP VIEW misnumbered AS
SELECT loaded.*, loaded.rowid AS stored_row, renumberings.niin AS wanted, spelling
FROM core.loaded_{table} AS loaded
JOIN renumberings
    ON renumberings.file_id = loaded.file_id AND renumberings.system = loaded.system
    AND spelling = coalesce(loaded."typed_{column}", loaded."{column}")
WHERE renumberings.niin <> loaded."{column}";

INSERT INTO core.loaded_{table}
SELECT * EXCLUDE (stored_row, wanted, spelling)
    REPLACE (wanted AS "{column}", nullif(spelling, wanted) AS "typed_{column}")
FROM misnumbered
ORDER BY file_id, row_number;

DELETE FROM core.loaded_{table} WHERE rowid IN (SELECT stored_row FROM misnumbered);
