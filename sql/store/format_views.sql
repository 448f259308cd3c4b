SELECT views FROM core.store_format ORDER BY format_version DESC LIMIT 1;
