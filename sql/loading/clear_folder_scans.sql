DELETE FROM core.folder_scans;
