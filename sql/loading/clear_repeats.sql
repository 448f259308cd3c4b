DELETE FROM core.repeats
WHERE repeated_in_file_id >= $from_file_id
    AND repeated_in_file_id IN (SELECT file_id FROM core.files WHERE table_name = $table_name);
