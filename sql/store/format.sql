SELECT max(format_version) FROM core.store_format;
