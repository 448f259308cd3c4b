SELECT * FROM core.load_entries ORDER BY load_id, path, part;
