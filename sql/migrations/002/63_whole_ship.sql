ALTER TABLE out.plans ADD COLUMN systems JSON;
COMMENT ON COLUMN out.plans.systems IS 'The systems that it covers: several under --together';
ALTER TABLE out.plans ADD COLUMN together JSON;
COMMENT ON COLUMN out.plans.together IS
    'Under --together, each system''s own chance, and the saving against separate lists';
