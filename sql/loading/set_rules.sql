UPDATE core.files SET rules = $rules WHERE file_id = $file_id;
