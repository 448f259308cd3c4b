-- Every result gets the same provenance: made_at, product_version, file_ids, settings and notices.
-- `notices` is null in a result of format 1, which has only `warnings`. So is `file_ids` where
-- format 1 did not record them.
ALTER TABLE out.endurance ADD COLUMN product_version VARCHAR;
ALTER TABLE out.endurance ADD COLUMN file_ids JSON;
ALTER TABLE out.endurance ADD COLUMN notices JSON;

ALTER TABLE out.plans ADD COLUMN spares_by_niin JSON;
COMMENT ON COLUMN out.plans.spares_by_niin IS 'The spares to add, by NIIN';
ALTER TABLE out.plans ADD COLUMN notices JSON;
ALTER TABLE out.plans ADD COLUMN store_notices JSON;
COMMENT ON COLUMN out.plans.store_notices IS
    'Those of its notices that followed from the state of the store, and not from the plan itself';

ALTER TABLE out.availability ADD COLUMN spares_by_niin JSON;
COMMENT ON COLUMN out.availability.spares_by_niin IS 'The spares to add, by NIIN';
ALTER TABLE out.availability ADD COLUMN notices JSON;

ALTER TABLE out.echelons ADD COLUMN spares_by_niin JSON;
COMMENT ON COLUMN out.echelons.spares_by_niin IS 'The spares to add over all sites, by NIIN';
ALTER TABLE out.echelons ADD COLUMN notices JSON;

ALTER TABLE out.missions ADD COLUMN feasible BOOLEAN;
COMMENT ON COLUMN out.missions.feasible IS 'Whether any candidate meets its requirements';
ALTER TABLE out.missions ADD COLUMN best_probability DOUBLE;
COMMENT ON COLUMN out.missions.best_probability IS 'The highest reliability of any candidate';
ALTER TABLE out.missions ADD COLUMN file_ids JSON;
ALTER TABLE out.missions ADD COLUMN settings JSON;
ALTER TABLE out.missions ADD COLUMN notices JSON;

ALTER TABLE out.effectiveness ADD COLUMN method VARCHAR;
COMMENT ON COLUMN out.effectiveness.method IS 'How the first three figures were found: exact';
ALTER TABLE out.effectiveness ADD COLUMN file_ids JSON;
ALTER TABLE out.effectiveness ADD COLUMN settings JSON;
ALTER TABLE out.effectiveness ADD COLUMN notices JSON;
