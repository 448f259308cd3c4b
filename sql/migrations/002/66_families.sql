-- One row for each NIIN in each family of a plan: an assembly, with all that is inside it.
CREATE TABLE out.plan_families (
    plan_id BIGINT NOT NULL,
    family_niin VARCHAR NOT NULL,
    niin VARCHAR NOT NULL,
    nomenclature VARCHAR,
    parent_niin VARCHAR,
    level BIGINT NOT NULL,
    crew_replaceable BOOLEAN NOT NULL,
    is_shared BOOLEAN NOT NULL,
    expected_failures DOUBLE NOT NULL,
    on_hand BIGINT NOT NULL,
    spares BIGINT NOT NULL,
    probability DOUBLE,
    total DOUBLE,
    assembly_only_total DOUBLE,
    parts_only_total DOUBLE
);
COMMENT ON COLUMN out.plan_families.family_niin IS 'The outermost assembly';
COMMENT ON COLUMN out.plan_families.parent_niin IS 'The assembly that it is directly in';
COMMENT ON COLUMN out.plan_families.level IS '1 for the outermost assembly';
COMMENT ON COLUMN out.plan_families.crew_replaceable IS 'Whether the crew can change it';
COMMENT ON COLUMN out.plan_families.is_shared IS 'Whether its shelf also serves another place';
COMMENT ON COLUMN out.plan_families.expected_failures IS 'Its own, in this place, in one deployment';
COMMENT ON COLUMN out.plan_families.on_hand IS 'Spares already on the shelf';
COMMENT ON COLUMN out.plan_families.spares IS 'Spares that the plan adds, for all its places';
COMMENT ON COLUMN out.plan_families.probability IS 'At level 1, the chance that the family lasts';
COMMENT ON COLUMN out.plan_families.total IS
    'At level 1, what its spares add to what was minimized, without shared parts';
COMMENT ON COLUMN out.plan_families.assembly_only_total IS
    'The same for as good a list of the assembly alone; null if there is none';
COMMENT ON COLUMN out.plan_families.parts_only_total IS
    'The same for as good a list of its parts alone; null if there is none';
