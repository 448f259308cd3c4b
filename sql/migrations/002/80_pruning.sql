-- One row for each version of a file whose rows `prune` has deleted.
CREATE TABLE core.pruned_files (
    file_id BIGINT NOT NULL,
    pruned_at TIMESTAMP NOT NULL
);

COMMENT ON COLUMN core.pruned_files.pruned_at IS 'When its rows were deleted';
