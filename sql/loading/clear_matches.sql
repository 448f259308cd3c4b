DELETE FROM core.part_matches WHERE list_contains($systems::VARCHAR[], system);
DELETE FROM core.successors WHERE list_contains($systems::VARCHAR[], system);
