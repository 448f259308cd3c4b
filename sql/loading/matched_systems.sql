SELECT system FROM core.part_matches;
