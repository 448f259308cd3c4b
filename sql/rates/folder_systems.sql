-- One row for each system that has its parts list, or else its log, in the same folder as this one.
-- Reads: core.active_files, core.files

WITH homes AS (
    SELECT system, arg_min(parse_dirpath(path), (table_name <> 'parts', path)) AS folder
    FROM core.active_files
    JOIN core.files USING (file_id)
    WHERE table_name IN ('parts', 'events')
    GROUP BY system
)

SELECT system FROM homes WHERE folder = (SELECT folder FROM homes WHERE system = $system) ORDER BY system;
