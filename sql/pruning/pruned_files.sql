SELECT file_id FROM core.pruned_files;
