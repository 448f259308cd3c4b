ALTER TABLE out.lives ADD COLUMN modes JSON DEFAULT '[]';
ALTER TABLE out.lives ADD COLUMN supported_laws JSON DEFAULT '[]';
ALTER TABLE out.lives ADD COLUMN weibull_aic DOUBLE;
ALTER TABLE out.lives ADD COLUMN lognormal_aic DOUBLE;
ALTER TABLE out.lives ADD COLUMN constant_aic DOUBLE;
ALTER TABLE out.lives ADD COLUMN lognormal_median_hours DOUBLE;
ALTER TABLE out.lives ADD COLUMN lognormal_sigma DOUBLE;
ALTER TABLE out.lives ADD COLUMN stated_shape DOUBLE;
ALTER TABLE out.lives ADD COLUMN stated_scale_hours DOUBLE;
ALTER TABLE out.lives ADD COLUMN stated_scale_low_hours DOUBLE;

COMMENT ON COLUMN out.lives.modes IS 'The fit of each failure mode, where the failures have several';
COMMENT ON COLUMN out.lives.supported_laws IS 'The laws that the lives cannot tell from the best, which is first';
COMMENT ON COLUMN out.lives.weibull_aic IS 'Akaike''s criterion for the Weibull life; lower is better';
COMMENT ON COLUMN out.lives.lognormal_aic IS 'The same for a lognormal life';
COMMENT ON COLUMN out.lives.constant_aic IS 'The same for a constant rate';
COMMENT ON COLUMN out.lives.lognormal_median_hours IS 'The median of the lognormal life';
COMMENT ON COLUMN out.lives.lognormal_sigma IS 'The standard deviation of its logarithm';
COMMENT ON COLUMN out.lives.stated_shape IS 'The Weibull shape given with --shape';
COMMENT ON COLUMN out.lives.stated_scale_hours IS 'The scale at that shape; null with no failure';
COMMENT ON COLUMN out.lives.stated_scale_low_hours IS 'Its lower 95% bound, which needs no failure';

ALTER TABLE out.rates ADD COLUMN weibull_modes JSON;

COMMENT ON COLUMN out.rates.weibull_modes IS
    'Where plans add the hazards of several modes, a list of their shapes and a list of their scales in hours';

-- A curve from inspections has no bounds.
ALTER TABLE out.kaplan_meier ALTER COLUMN survival_low DROP NOT NULL;
ALTER TABLE out.kaplan_meier ALTER COLUMN survival_high DROP NOT NULL;

-- One row for each system with repairs in the log: whether its assets as a fleet are worsening.
CREATE TABLE out.fleet_trends (
    system VARCHAR NOT NULL,
    assets BIGINT NOT NULL,
    repairs BIGINT NOT NULL,
    hours DOUBLE NOT NULL,
    laplace_statistic DOUBLE NOT NULL,
    p_value DOUBLE NOT NULL,
    shape DOUBLE,
    scale_hours DOUBLE,
    trend VARCHAR,
    latest_to_average DOUBLE
);

COMMENT ON COLUMN out.fleet_trends.assets IS 'The assets observed, with or without repairs';
COMMENT ON COLUMN out.fleet_trends.repairs IS 'Their repairs, a job counting once';
COMMENT ON COLUMN out.fleet_trends.hours IS 'Their energised hours';
COMMENT ON COLUMN out.fleet_trends.laplace_statistic IS 'Above 0 if repairs come faster with age';
COMMENT ON COLUMN out.fleet_trends.p_value IS 'Two-sided, for a steady rate on each asset';
COMMENT ON COLUMN out.fleet_trends.shape IS 'Of the power law; above 1 for a rising rate';
COMMENT ON COLUMN out.fleet_trends.scale_hours IS 'The age by which one repair is expected of an asset';
COMMENT ON COLUMN out.fleet_trends.trend IS 'rising, falling or steady; null with too few repairs';
COMMENT ON COLUMN out.fleet_trends.latest_to_average IS 'The power law''s rate at the assets'' last ages, over the average rate';

-- One row for each step of a fleet's mean cumulative function. Long curves are thinned.
CREATE TABLE out.cumulative_repairs (
    system VARCHAR NOT NULL,
    age_hours DOUBLE NOT NULL,
    repairs DOUBLE NOT NULL,
    repairs_low DOUBLE,
    repairs_high DOUBLE
);

COMMENT ON COLUMN out.cumulative_repairs.age_hours IS 'Energised hours since entry into service, or else since observation began';
COMMENT ON COLUMN out.cumulative_repairs.repairs IS 'The mean number of repairs of one asset by then';
COMMENT ON COLUMN out.cumulative_repairs.repairs_low IS 'The lower end of its 90% interval; null for one asset';
COMMENT ON COLUMN out.cumulative_repairs.repairs_high IS 'The upper end';
