ALTER TABLE core.placements ADD COLUMN is_fitted BOOLEAN DEFAULT true;
COMMENT ON COLUMN core.placements.is_fitted IS
    'Whether a plan with no --asset counts it: fitted now, and on the asset with most of the NIIN';
