SELECT * FROM core.folder_scans ORDER BY path, system;
