-- One row for each system that has had folders left out, with those that now are.
SELECT system, arg_max(folders, load_id) AS folders
FROM core.folders_left_out
JOIN core.loads USING (load_id)
WHERE loads.withdrawn_at IS NULL
GROUP BY system;
