SELECT block_size AS block_bytes, total_blocks
FROM pragma_database_size()
WHERE database_name = 'store';
