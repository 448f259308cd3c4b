SELECT notices FROM core.part_matches WHERE list_contains($systems::VARCHAR[], system) ORDER BY system;
