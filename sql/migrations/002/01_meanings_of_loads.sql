-- The meanings of format 1's columns for the history of loads and the block tree.

COMMENT ON COLUMN core.store_format.format_version IS 'The format''s number';
COMMENT ON COLUMN core.store_format.applied_at IS 'When the store was brought to it';
COMMENT ON COLUMN core.store_format.views IS 'The analysts'' views that the format defines';

COMMENT ON COLUMN core.loads.loaded_at IS 'When it was made';
COMMENT ON COLUMN core.loads.withdrawn_at IS 'When forget undid it, if it did';

COMMENT ON COLUMN core.files.table_name IS 'The input table that it was read as';
COMMENT ON COLUMN core.files.file IS 'The file''s name, with its sheet';
COMMENT ON COLUMN core.files.path IS 'Where it was read from';
COMMENT ON COLUMN core.files.fingerprint IS
    'A hash of its content and its mapping, by which a change is seen';
COMMENT ON COLUMN core.files.content_sha256 IS 'The SHA-256 of its bytes';
COMMENT ON COLUMN core.files.headers IS 'The file''s own header for each column that was read';
COMMENT ON COLUMN core.files.systems IS 'The systems that its rows belong to';
COMMENT ON COLUMN core.files.rows_loaded IS 'Its good rows';
COMMENT ON COLUMN core.files.rows_rejected IS 'Its rows that were set aside';
COMMENT ON COLUMN core.files.failures_set_aside IS 'The failures in the rows that were set aside';
COMMENT ON COLUMN core.files.notes IS 'The warnings from reading it';

COMMENT ON COLUMN core.load_entries.path IS 'Where the load looked';
COMMENT ON COLUMN core.load_entries.part IS 'Which sheet and mapping of the file this is';
COMMENT ON COLUMN core.load_entries.file_id IS
    'The version found there; null if the path no longer holds it';
COMMENT ON COLUMN core.load_entries.appends IS
    'Whether it adds to the earlier versions, instead of replacing them';

COMMENT ON COLUMN core.repeats.repeated_in_file_id IS 'The file whose row counts instead';

COMMENT ON COLUMN core.loaded_rejects.column_name IS 'The file''s own header for the faulty cell';
COMMENT ON COLUMN core.loaded_rejects.value IS 'What the cell holds';
COMMENT ON COLUMN core.loaded_rejects.reason IS 'What is wrong with it';
COMMENT ON COLUMN core.loaded_rejects.remedy IS 'How to correct it';

COMMENT ON COLUMN core.folder_settings.settings IS
    'The defaults from [plan] in the folder''s sparewise.toml';

COMMENT ON TABLE core.blocks IS 'One row for each block of the block diagram in force.';
COMMENT ON COLUMN core.blocks.block_id IS 'The block';
COMMENT ON COLUMN core.blocks.parent_id IS 'The block that holds it; null at the top';
COMMENT ON COLUMN core.blocks.name IS 'Its name';
COMMENT ON COLUMN core.blocks.level IS 'Its depth in the tree, which is 1 at the top';
COMMENT ON COLUMN core.blocks.subsystem_id IS 'The block just below the top that it belongs to';
COMMENT ON COLUMN core.blocks.installed IS 'How many of it each parent has';
COMMENT ON COLUMN core.blocks.required IS 'How many of those must work';
COMMENT ON COLUMN core.blocks.is_standby IS
    'Whether those beyond the required ones are switched off';
COMMENT ON COLUMN core.blocks.children_required IS
    'How many of its child blocks must work; null for all';
COMMENT ON COLUMN core.blocks.installed_copies IS 'How many of it the whole system has';
COMMENT ON COLUMN core.blocks.required_copies IS 'How many of those must work';
COMMENT ON COLUMN core.blocks.operating_copies IS 'How many of those run';

COMMENT ON COLUMN core.placements.block_id IS 'The block that holds the part';
COMMENT ON COLUMN core.placements.subsystem_id IS 'The block just below the top that it belongs to';
COMMENT ON COLUMN core.placements.quantity IS 'Units in one such block';
COMMENT ON COLUMN core.placements.installed_copies IS 'Units in the whole system, from this row';
COMMENT ON COLUMN core.placements.required_copies IS 'Those that must work';
COMMENT ON COLUMN core.placements.operating_copies IS 'Those that run, and so can fail';
COMMENT ON COLUMN core.placements.is_modelled IS 'Whether its failure can stop the system';
COMMENT ON COLUMN core.placements.has_impact_row IS 'Whether the impact table covers it';
