SELECT file_id FROM core.export_order WHERE table_name = $table ORDER BY place;
