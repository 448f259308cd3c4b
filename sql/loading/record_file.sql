INSERT INTO core.files VALUES (
    $file_id, $load_id, $table_name, $file, $path, $fingerprint, $content_sha256, $headers,
    to_json($systems::VARCHAR[]), $rows_loaded, $rows_rejected, $failures_set_aside,
    to_json($notes::VARCHAR[]), NULL
);
