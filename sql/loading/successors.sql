SELECT * FROM core.successors WHERE system = $system ORDER BY niin;
