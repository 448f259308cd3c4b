-- One row for each replay of spares lists on a system's past.
CREATE TABLE out.replays (
    replay_id BIGINT NOT NULL,
    system VARCHAR NOT NULL,
    made_at TIMESTAMP NOT NULL,
    product_version VARCHAR NOT NULL,
    is_automatic BOOLEAN NOT NULL,
    basis VARCHAR,
    days DOUBLE NOT NULL,
    split DATE,
    until DATE,
    windows BIGINT NOT NULL,
    survived BIGINT NOT NULL,
    promised DOUBLE,
    delivered DOUBLE,
    low DOUBLE,
    high DOUBLE,
    effective_windows DOUBLE,
    passed BOOLEAN,
    verdict VARCHAR NOT NULL,
    file_ids JSON,
    settings JSON,
    notices JSON,
    warnings JSON
);
COMMENT ON COLUMN out.replays.replay_id IS 'The replay''s number';
COMMENT ON COLUMN out.replays.is_automatic IS 'Whether it is the brief replay that run makes';
COMMENT ON COLUMN out.replays.basis IS
    'What a window is of: assets (one asset), or the whole fleet in installations or failure_metrics';
COMMENT ON COLUMN out.replays.days IS 'The length of a window';
COMMENT ON COLUMN out.replays.split IS 'The day on which the first window starts';
COMMENT ON COLUMN out.replays.until IS 'The day on which the last window ends';
COMMENT ON COLUMN out.replays.windows IS 'The windows played';
COMMENT ON COLUMN out.replays.survived IS 'Those in which the system would have lasted';
COMMENT ON COLUMN out.replays.promised IS 'The mean chance that the model gave them';
COMMENT ON COLUMN out.replays.delivered IS 'The share of them survived';
COMMENT ON COLUMN out.replays.low IS 'The lower end of that share''s 95% interval';
COMMENT ON COLUMN out.replays.high IS 'The upper end of that share''s 95% interval';
COMMENT ON COLUMN out.replays.effective_windows IS 'The independent windows that they are worth';
COMMENT ON COLUMN out.replays.passed IS 'False for a clear shortfall; null with too little history';
COMMENT ON COLUMN out.replays.verdict IS 'The outcome in words';

-- One row for each list of a replay.
CREATE TABLE out.replay_lists (
    replay_id BIGINT NOT NULL,
    planned_on DATE NOT NULL,
    duty_cycle DOUBLE,
    windows BIGINT NOT NULL,
    survived BIGINT NOT NULL,
    promised DOUBLE NOT NULL,
    total_spares BIGINT NOT NULL,
    total_cost DOUBLE,
    spares JSON NOT NULL
);
COMMENT ON COLUMN out.replay_lists.replay_id IS 'The replay, in out.replays';
COMMENT ON COLUMN out.replay_lists.planned_on IS 'It was made from the records before this day';
COMMENT ON COLUMN out.replay_lists.duty_cycle IS 'The duty planned for; null for a whole fleet';
COMMENT ON COLUMN out.replay_lists.windows IS 'The windows played against it';
COMMENT ON COLUMN out.replay_lists.survived IS 'Those in which the system would have lasted';
COMMENT ON COLUMN out.replay_lists.promised IS 'The mean chance that the model gave them';
COMMENT ON COLUMN out.replay_lists.total_spares IS 'The spares that it adds';
COMMENT ON COLUMN out.replay_lists.total_cost IS 'Their cost, if all have a price';
COMMENT ON COLUMN out.replay_lists.spares IS 'The spares that it adds, by NIIN';

-- One row for each period of a replay, which holds a window for each asset.
CREATE TABLE out.replay_periods (
    replay_id BIGINT NOT NULL,
    starts_on DATE NOT NULL,
    windows BIGINT NOT NULL,
    survived BIGINT NOT NULL,
    promised DOUBLE NOT NULL
);
COMMENT ON COLUMN out.replay_periods.replay_id IS 'The replay, in out.replays';
COMMENT ON COLUMN out.replay_periods.starts_on IS 'The period''s first day';
COMMENT ON COLUMN out.replay_periods.windows IS 'The windows played in it';
COMMENT ON COLUMN out.replay_periods.survived IS 'Those in which the system would have lasted';
COMMENT ON COLUMN out.replay_periods.promised IS 'The mean chance that the model gave them';

-- One row for each NIIN that ran out in a window that was lost, with its worst such window.
CREATE TABLE out.replay_ran_out (
    replay_id BIGINT NOT NULL,
    niin VARCHAR NOT NULL,
    nomenclature VARCHAR,
    windows BIGINT NOT NULL,
    asset VARCHAR,
    starts_on DATE NOT NULL,
    demand BIGINT NOT NULL,
    cover BIGINT NOT NULL
);
COMMENT ON COLUMN out.replay_ran_out.replay_id IS 'The replay, in out.replays';
COMMENT ON COLUMN out.replay_ran_out.windows IS 'The lost windows in which it ran out';
COMMENT ON COLUMN out.replay_ran_out.asset IS 'The asset on which it fell furthest short';
COMMENT ON COLUMN out.replay_ran_out.starts_on IS 'The first day of that window';
COMMENT ON COLUMN out.replay_ran_out.demand IS 'The units wanted in that window';
COMMENT ON COLUMN out.replay_ran_out.cover IS 'Its stock, spares and redundant units then';
