SELECT count(*) FROM core.repeats WHERE repeated_in_file_id = $file_id;
