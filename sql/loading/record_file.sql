INSERT INTO core.files VALUES (
    $file_id, $load_id, $table_name, $file, $path, $fingerprint, $headers, $systems,
    $rows_loaded, $rows_rejected, $failures_set_aside, $notes
);
