SELECT * FROM core.loads ORDER BY load_id;
