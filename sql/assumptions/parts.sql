-- Takes the parts from the log, one of each, for a system with no parts list. A log often covers
-- more systems than are being planned, so not where it also covers a system that has one.
DELETE FROM core.assumed_parts;

INSERT INTO core.assumed_parts
WITH in_force AS (SELECT system, file_id, table_name FROM core.active_files JOIN core.files USING (file_id)),

logs AS (
    SELECT
        system,
        bool_or(system IN (SELECT system FROM in_force WHERE table_name = 'parts'))
            OVER (PARTITION BY file_id) AS covers_a_listed_system
    FROM in_force
    WHERE table_name = 'events'
),

first_lines AS (
    SELECT system, niin, min({file_id: file_id, row_number: row_number}) AS line
    FROM core.events
    SEMI JOIN (SELECT system FROM logs GROUP BY system HAVING NOT bool_or(covers_a_listed_system))
        USING (system)
    GROUP BY system, niin
)

SELECT line.file_id, line.row_number, system, niin, 1 FROM first_lines ORDER BY system, niin;
