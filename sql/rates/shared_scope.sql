-- One row: all that shared_sizes.sql depends on.
-- Reads: core.active_files

SELECT
    getvariable('count_all') AS count_all,
    getvariable('failures_before')::VARCHAR AS failures_before,
    bit_xor(hash(system, file_id)) AS files
FROM core.active_files;
