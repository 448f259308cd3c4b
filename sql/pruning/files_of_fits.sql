SELECT DISTINCT unnest(file_ids) AS file_id FROM out.fits;
