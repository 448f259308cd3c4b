ALTER TABLE core.files ADD COLUMN notices JSON;
ALTER TABLE core.files ADD COLUMN rules JSON;
ALTER TABLE core.files ADD COLUMN first_day DATE;
ALTER TABLE core.files ADD COLUMN last_day DATE;
COMMENT ON COLUMN core.files.notices IS 'The notices from reading it; null if format 1 read it';
COMMENT ON COLUMN core.files.rules IS 'How its rows combine with those of other files';
COMMENT ON COLUMN core.files.first_day IS 'The day of its first record';
COMMENT ON COLUMN core.files.last_day IS 'The day of its last record';

UPDATE core.files
SET first_day = spans.first_day, last_day = spans.last_day
FROM (
    SELECT file_id, min(day) AS first_day, max(day) AS last_day
    FROM (
        SELECT file_id, date::DATE AS day FROM core.loaded_events
        UNION ALL
        SELECT file_id, installed_on::DATE FROM core.loaded_installations
        UNION ALL
        SELECT file_id, start_date FROM core.loaded_failure_metrics
    )
    GROUP BY file_id
) AS spans
WHERE spans.file_id = files.file_id;

ALTER TABLE core.load_entries ADD COLUMN moved_from VARCHAR;
COMMENT ON COLUMN core.load_entries.moved_from IS 'The earlier path, if its folder has moved';

ALTER TABLE core.repeats ADD COLUMN correction VARCHAR;
COMMENT ON COLUMN core.repeats.correction IS
    'Null for an exact repeat; else corrected, redated, cancelled, replaced (by newest_wins) or fetched';

-- One row for each file or folder that was loaded, and system, with what its latest load saw.
CREATE TABLE core.folder_scans (
    path VARCHAR NOT NULL,
    system VARCHAR NOT NULL,
    notices JSON NOT NULL,
    departed JSON NOT NULL,
    old_copies JSON NOT NULL
);
COMMENT ON COLUMN core.folder_scans.path IS 'The file or folder';
COMMENT ON COLUMN core.folder_scans.departed IS 'The loaded files that were no longer there';
COMMENT ON COLUMN core.folder_scans.old_copies IS 'Loaded copies of its files'' earlier versions';

-- One row for each load that changed which folders are left out of a system.
CREATE TABLE core.folders_left_out (
    load_id BIGINT NOT NULL,
    system VARCHAR NOT NULL,
    folders JSON NOT NULL
);
COMMENT ON COLUMN core.folders_left_out.folders IS 'Other folders with their own parts list';

-- One row for each file of records in force, in the order in which they were compared.
CREATE TABLE core.export_order (
    table_name VARCHAR NOT NULL,
    place BIGINT NOT NULL,
    file_id BIGINT NOT NULL
);
COMMENT ON COLUMN core.export_order.table_name IS 'The input table';
COMMENT ON COLUMN core.export_order.place IS '0 for the earliest export';

-- One row for each event that still counts, though a later export puts it in doubt.
CREATE TABLE core.doubted_events (
    file_id BIGINT NOT NULL,
    row_number BIGINT NOT NULL,
    later_file_id BIGINT NOT NULL,
    reason VARCHAR NOT NULL
);
COMMENT ON COLUMN core.doubted_events.later_file_id IS 'The later export, in core.files';
COMMENT ON COLUMN core.doubted_events.reason IS
    'missing, if that export lacks it; continued, if it has further lines of its job; left_out, if its where leaves those out';

-- One row for each event whose quantity a return or another order has reduced.
CREATE TABLE core.netted_events (
    file_id BIGINT NOT NULL,
    row_number BIGINT NOT NULL,
    quantity_left BIGINT NOT NULL,
    reason VARCHAR NOT NULL
);
COMMENT ON COLUMN core.netted_events.quantity_left IS 'The units that still count';
COMMENT ON COLUMN core.netted_events.reason IS
    'returned, merged, or unmatched for a return with no issue';

-- One row for each part number as a file spells it, for each system.
CREATE TABLE core.part_numbers (
    file_id BIGINT NOT NULL,
    system VARCHAR NOT NULL,
    spelling VARCHAR NOT NULL,
    niin VARCHAR NOT NULL
);
COMMENT ON COLUMN core.part_numbers.spelling IS 'As typed, but trimmed and in upper case';
COMMENT ON COLUMN core.part_numbers.niin IS 'The number that its rows count under';

-- One row for each system whose part numbers were matched.
CREATE TABLE core.part_matches (
    system VARCHAR NOT NULL,
    notices JSON NOT NULL
);

-- One row for each superseded number, with the end of its chain of substitutes.
CREATE TABLE core.successors (
    system VARCHAR NOT NULL,
    niin VARCHAR NOT NULL,
    current_niin VARCHAR NOT NULL,
    is_stock_usable BOOLEAN NOT NULL,
    spellings VARCHAR[] NOT NULL
);
COMMENT ON COLUMN core.successors.current_niin IS 'The number that the list orders';
COMMENT ON COLUMN core.successors.spellings IS 'How the files spell the superseded number';
COMMENT ON COLUMN core.successors.is_stock_usable IS 'Whether old stock fits at every step';
