SELECT spelling FROM core.sought_numbers WHERE file_id = $file_id;
