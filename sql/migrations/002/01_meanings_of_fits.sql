-- The meanings of format 1's columns for fits.

COMMENT ON COLUMN out.fits.fitted_at IS 'When the fit was made';
COMMENT ON COLUMN out.fits.prior IS
    'The kind, shape and mean of the prior behind the predictive rates';
COMMENT ON COLUMN out.fits.data_quality IS
    'Each kind of oddity found, with its count and its treatment';

COMMENT ON COLUMN out.rates.source IS 'Where the rate comes from, usually an input table';
COMMENT ON COLUMN out.rates.failures IS 'The failures that the fit counted, in units';
COMMENT ON COLUMN out.rates.exposure_hours IS 'Energised hours, summed over all units';
COMMENT ON COLUMN out.rates.given_mtbf_hours IS 'The MTBF that the input states, if any';
COMMENT ON COLUMN out.rates.rate_per_hour IS
    'One unit''s failures over exposure or, with no exposure, one over the given MTBF';
COMMENT ON COLUMN out.rates.rate_low IS 'The lower end of the rate''s 90% interval';
COMMENT ON COLUMN out.rates.rate_high IS 'The upper end of the rate''s 90% interval';
COMMENT ON COLUMN out.rates.mdbcf_days IS 'Mean days between counted failures of one unit';
COMMENT ON COLUMN out.rates.mdbcf_low_days IS 'The lower end of its 90% interval';
COMMENT ON COLUMN out.rates.mdbcf_high_days IS
    'The upper end of its 90% interval; null with no failure';
COMMENT ON COLUMN out.rates.point_rate_per_hour IS
    'The rate under --rates point. A given MTBF stands until the first failure';
COMMENT ON COLUMN out.rates.predictive_rate_per_hour IS 'The mean rate, allowing for thin data';
COMMENT ON COLUMN out.rates.predictive_shape IS
    'The gamma shape of the predictive rate; null if the rate is taken as known';
COMMENT ON COLUMN out.rates.weibull_shape IS
    'Above 1 for wear-out, below 1 for early failures; null with no Weibull fit';
COMMENT ON COLUMN out.rates.weibull_scale_hours IS 'The age by which 63% have failed';
COMMENT ON COLUMN out.rates.life_pattern IS 'wear_out, infant_mortality or constant';

COMMENT ON TABLE out.ages IS
    'One row for each age of the units still installed when observation ended.';
COMMENT ON COLUMN out.ages.asset IS 'The asset that the units are on';
COMMENT ON COLUMN out.ages.age_hours IS 'Their age, in energised hours';
COMMENT ON COLUMN out.ages.copies IS 'How many units have that age';

COMMENT ON COLUMN out.periods.start_date IS 'The reporting period''s first day';
COMMENT ON COLUMN out.periods.end_date IS 'Its last day';
COMMENT ON COLUMN out.periods.failures IS 'Its failures of the severity that the fit counts';
COMMENT ON COLUMN out.periods.exposure_hours IS 'Its energised hours, summed over all units';
COMMENT ON COLUMN out.periods.mtbf_hours IS 'The MTBF that the row states, if any';
COMMENT ON COLUMN out.periods.prior_weight_failures IS
    'How many failures'' worth of evidence that MTBF carries';

COMMENT ON COLUMN out.findings.finding IS 'The kind of oddity';

COMMENT ON COLUMN out.lives.lives IS
    'The lives of known age, whether they ended in a failure or not';
COMMENT ON COLUMN out.lives.failures IS 'Those that ended in a failure';
COMMENT ON COLUMN out.lives.shape IS
    'The Weibull shape: above 1 for wear-out, below 1 for early failures';
COMMENT ON COLUMN out.lives.shape_low IS 'The lower end of its 90% interval';
COMMENT ON COLUMN out.lives.shape_high IS 'The upper end of its 90% interval';
COMMENT ON COLUMN out.lives.scale_hours IS 'The Weibull scale: the age by which 63% have failed';
COMMENT ON COLUMN out.lives.scale_low_hours IS 'The lower end of its 90% interval';
COMMENT ON COLUMN out.lives.scale_high_hours IS 'The upper end of its 90% interval';
COMMENT ON COLUMN out.lives.constant_rate_p_value IS
    'The p-value of a likelihood-ratio test of a constant rate';
COMMENT ON COLUMN out.lives.pattern IS 'wear_out, infant_mortality or constant';
COMMENT ON COLUMN out.lives.no_estimate_reason IS 'Why there is no fit, if there is none';

COMMENT ON COLUMN out.kaplan_meier.age_hours IS 'The age at this step, in energised hours';
COMMENT ON COLUMN out.kaplan_meier.survival IS 'The share of units that survive past it';
COMMENT ON COLUMN out.kaplan_meier.survival_low IS 'The lower end of its 90% interval';
COMMENT ON COLUMN out.kaplan_meier.survival_high IS 'The upper end of its 90% interval';

COMMENT ON COLUMN out.trends.asset IS 'The asset';
COMMENT ON COLUMN out.trends.repairs IS 'Its repairs, each job counting once';
COMMENT ON COLUMN out.trends.hours IS 'The energised hours for which it was observed';
COMMENT ON COLUMN out.trends.laplace_statistic IS
    'Laplace''s statistic: above 0 if repairs are coming faster';
COMMENT ON COLUMN out.trends.p_value IS 'The p-value of that test of a steady rate';
COMMENT ON COLUMN out.trends.shape IS
    'The power law''s shape, in repairs = (hours / scale) ^ shape';
COMMENT ON COLUMN out.trends.scale_hours IS 'The power law''s scale';
COMMENT ON COLUMN out.trends.trend IS
    'rising, falling or steady; null with too few repairs to tell';

COMMENT ON COLUMN out.backtests.split IS 'The date that ends the records used for the forecast';
COMMENT ON COLUMN out.backtests.until IS 'The end of the time forecast';
COMMENT ON COLUMN out.backtests.rates IS 'predictive or point';
COMMENT ON COLUMN out.backtests.failures_before IS 'The failures before the split';
COMMENT ON COLUMN out.backtests.exposure_before_hours IS 'The exposure before the split';
COMMENT ON COLUMN out.backtests.predicted_failures IS 'The failures expected after it';
COMMENT ON COLUMN out.backtests.predicted_low IS 'The lower end of their 90% interval';
COMMENT ON COLUMN out.backtests.predicted_high IS 'The upper end of their 90% interval';
COMMENT ON COLUMN out.backtests.observed_failures IS 'The failures that came';
COMMENT ON COLUMN out.backtests.coverage IS
    'The share of NIINs whose count fell in its own 90% interval';
COMMENT ON COLUMN out.backtests.expected_coverage IS
    'The share that should have, which whole counts put above 90%';
COMMENT ON COLUMN out.backtests.passed IS
    'Whether the forecast held; null with too few failures to tell';
COMMENT ON COLUMN out.backtests.verdict IS 'The same, as a sentence';
