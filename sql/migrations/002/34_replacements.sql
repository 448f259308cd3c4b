-- One row for each study of when to change parts before they fail.
CREATE TABLE out.replacements (
    replacement_id BIGINT NOT NULL,
    system VARCHAR NOT NULL,
    made_at TIMESTAMP NOT NULL,
    product_version VARCHAR NOT NULL,
    cost_ratio DOUBLE NOT NULL,
    file_ids JSON,
    settings JSON,
    notices JSON,
    warnings JSON
);

COMMENT ON COLUMN out.replacements.replacement_id IS 'The study''s number';
COMMENT ON COLUMN out.replacements.cost_ratio IS 'The cost of a failure over that of a planned change';

-- One row for each NIIN of such a study.
CREATE TABLE out.replacement_niins (
    replacement_id BIGINT NOT NULL,
    niin VARCHAR NOT NULL,
    failures BIGINT NOT NULL,
    shape DOUBLE,
    mean_life_hours DOUBLE,
    replace_at_hours DOUBLE,
    saving DOUBLE NOT NULL,
    cost_per_hour DOUBLE,
    failed_share DOUBLE,
    reason VARCHAR
);

COMMENT ON COLUMN out.replacement_niins.replacement_id IS 'The study';
COMMENT ON COLUMN out.replacement_niins.failures IS 'Its failures of known age';
COMMENT ON COLUMN out.replacement_niins.shape IS 'Its Weibull shape, with all modes pooled, or the stated one where that was used';
COMMENT ON COLUMN out.replacement_niins.mean_life_hours IS 'Its mean life if run to failure; null unless it wears out';
COMMENT ON COLUMN out.replacement_niins.replace_at_hours IS 'The energised age at which to change it; null where that does not pay';
COMMENT ON COLUMN out.replacement_niins.saving IS 'The share of the cost of running to failure that this avoids';
COMMENT ON COLUMN out.replacement_niins.cost_per_hour IS 'The cost of one position, in planned changes';
COMMENT ON COLUMN out.replacement_niins.failed_share IS 'The share of units that still fail before their change';
COMMENT ON COLUMN out.replacement_niins.reason IS 'Why it has no age';
