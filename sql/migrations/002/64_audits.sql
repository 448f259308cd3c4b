-- One row for each audit of a stock. Totals are for all ships.
CREATE TABLE out.audits (
    audit_id BIGINT NOT NULL,
    made_at TIMESTAMP NOT NULL,
    product_version VARCHAR NOT NULL,
    file_ids JSON NOT NULL,
    system VARCHAR NOT NULL,
    feasible BOOLEAN NOT NULL,
    best_probability DOUBLE,
    reason VARCHAR,
    probability_now DOUBLE NOT NULL,
    probability DOUBLE NOT NULL,
    method VARCHAR NOT NULL,
    standard_error DOUBLE,
    verification JSON,
    "add" JSON NOT NULL,
    offload JSON NOT NULL,
    total_now BIGINT NOT NULL,
    total_added BIGINT NOT NULL,
    total_offloaded BIGINT NOT NULL,
    total_held BIGINT NOT NULL,
    minimize VARCHAR NOT NULL,
    value_added DOUBLE NOT NULL,
    value_freed DOUBLE NOT NULL,
    modelled_total DOUBLE NOT NULL,
    optimal BOOLEAN NOT NULL,
    gap DOUBLE,
    item_rule JSON NOT NULL,
    matching_rule JSON,
    system_probabilities JSON NOT NULL,
    additions_curve JSON NOT NULL,
    replays JSON NOT NULL,
    settings JSON NOT NULL,
    notices JSON NOT NULL,
    warnings JSON NOT NULL
);
COMMENT ON COLUMN out.audits.audit_id IS 'The audit';
COMMENT ON COLUMN out.audits.feasible IS 'Whether any purchase reaches the target';
COMMENT ON COLUMN out.audits.best_probability IS 'The highest chance within reach, if the target is not';
COMMENT ON COLUMN out.audits.reason IS 'What keeps the target out of reach';
COMMENT ON COLUMN out.audits.probability_now IS 'The chance of lasting with the stock aboard';
COMMENT ON COLUMN out.audits.probability IS 'The chance of lasting after the changes';
COMMENT ON COLUMN out.audits.method IS 'exact, approximate, lower_bound or simulated';
COMMENT ON COLUMN out.audits.standard_error IS 'That of a simulated chance';
COMMENT ON COLUMN out.audits.verification IS 'The check by simulation, under --verify';
COMMENT ON COLUMN out.audits."add" IS 'Units to add to one shelf, by NIIN';
COMMENT ON COLUMN out.audits.offload IS 'Units that can come off one shelf, by NIIN';
COMMENT ON COLUMN out.audits.total_now IS 'Units aboard, judged or not';
COMMENT ON COLUMN out.audits.total_added IS 'Units to add';
COMMENT ON COLUMN out.audits.total_offloaded IS 'Units that can come off';
COMMENT ON COLUMN out.audits.total_held IS 'Units aboard after the changes';
COMMENT ON COLUMN out.audits.minimize IS 'The measure: count, cost, weight or volume';
COMMENT ON COLUMN out.audits.value_added IS 'The additions, in that measure';
COMMENT ON COLUMN out.audits.value_freed IS 'What comes off less the additions, in that measure';
COMMENT ON COLUMN out.audits.modelled_total IS 'What is held of modelled NIINs after the changes, in that measure';
COMMENT ON COLUMN out.audits.optimal IS 'Whether the purchase is proven the least, and the offload the most';
COMMENT ON COLUMN out.audits.gap IS 'The distance to the proven bound, as a share of the total';
COMMENT ON COLUMN out.audits.item_rule IS 'The totals and true chance of the item rule at --protection';
COMMENT ON COLUMN out.audits.matching_rule IS 'The same at the least protection that reaches this chance';
COMMENT ON COLUMN out.audits.system_probabilities IS 'Under --together, each system''s own chance after the changes';
COMMENT ON COLUMN out.audits.additions_curve IS 'The value freed for each number of additions allowed';
COMMENT ON COLUMN out.audits.replays IS 'How the stock aboard, the rule and the audited stock fared in past windows';

-- One row for each NIIN that an audit adds to, keeps or offloads from. Counts are for one shelf.
CREATE TABLE out.audit_lines (
    audit_id BIGINT NOT NULL,
    niin VARCHAR NOT NULL,
    nomenclature VARCHAR,
    action VARCHAR NOT NULL,
    on_hand BIGINT NOT NULL,
    held BIGINT NOT NULL,
    item_rule BIGINT NOT NULL,
    unit_cost DOUBLE,
    reason VARCHAR NOT NULL
);
COMMENT ON COLUMN out.audit_lines.audit_id IS 'The audit';
COMMENT ON COLUMN out.audit_lines.action IS 'add, keep or offload';
COMMENT ON COLUMN out.audit_lines.on_hand IS 'Units aboard';
COMMENT ON COLUMN out.audit_lines.held IS 'Units aboard after the change';
COMMENT ON COLUMN out.audit_lines.item_rule IS 'Units that the item rule would hold';
COMMENT ON COLUMN out.audit_lines.unit_cost IS 'The price of one';
COMMENT ON COLUMN out.audit_lines.reason IS 'Why';

-- One row for each NIIN whose stock an audit could not judge, and so left aboard.
CREATE TABLE out.audit_unjudged (
    audit_id BIGINT NOT NULL,
    niin VARCHAR NOT NULL,
    nomenclature VARCHAR,
    on_hand BIGINT NOT NULL,
    reason VARCHAR NOT NULL
);
COMMENT ON COLUMN out.audit_unjudged.audit_id IS 'The audit';
COMMENT ON COLUMN out.audit_unjudged.on_hand IS 'Units that stay on one shelf';
COMMENT ON COLUMN out.audit_unjudged.reason IS 'Why they could not be judged';
