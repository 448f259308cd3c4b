ALTER TABLE core.placements ADD COLUMN parent_niin VARCHAR;
ALTER TABLE core.placements ADD COLUMN is_crew_replaceable BOOLEAN DEFAULT true;
ALTER TABLE core.placements ADD COLUMN asset VARCHAR;
ALTER TABLE core.placements ADD COLUMN fitted_from TIMESTAMP;
ALTER TABLE core.placements ADD COLUMN fitted_to TIMESTAMP;
ALTER TABLE core.placements ADD COLUMN placement_id BIGINT;
UPDATE core.placements SET placement_id = rowid + 1;
COMMENT ON COLUMN core.placements.asset IS 'The one ship that has them, or their assembly; null for all';
COMMENT ON COLUMN core.placements.fitted_from IS 'When both they and their assembly were first fitted';
COMMENT ON COLUMN core.placements.fitted_to IS 'When they or their assembly were taken out of the fit';
COMMENT ON COLUMN core.placements.placement_id IS
    'Its number. A part of an assembly has a row for each place of that assembly';
COMMENT ON COLUMN core.placements.parent_niin IS 'The assembly that these units are in, if any';
COMMENT ON COLUMN core.placements.is_crew_replaceable IS 'Whether the crew can change it there';

-- One row for each assembly and each NIIN inside it, at any depth.
CREATE TABLE core.assembly_parts (
    system VARCHAR NOT NULL,
    assembly_niin VARCHAR NOT NULL,
    niin VARCHAR NOT NULL
);
COMMENT ON COLUMN core.assembly_parts.assembly_niin IS 'The assembly';
