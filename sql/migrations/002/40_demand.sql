ALTER TABLE out.rates ADD COLUMN jobs BIGINT;
ALTER TABLE out.rates ADD COLUMN bursts BIGINT;
ALTER TABLE out.rates ADD COLUMN job_sizes JSON;
ALTER TABLE out.rates ADD COLUMN mean_job_units DOUBLE;
ALTER TABLE out.rates ADD COLUMN large_job_units BIGINT;
ALTER TABLE out.rates ADD COLUMN forecast JSON;

COMMENT ON COLUMN out.rates.jobs IS 'The jobs that the failed units were changed in';
COMMENT ON COLUMN out.rates.bursts IS 'The same, with jobs that came close together on one asset counted once';
COMMENT ON COLUMN out.rates.job_sizes IS 'How many jobs took each number of units';
COMMENT ON COLUMN out.rates.mean_job_units IS 'The forecast mean of the units that a job or burst takes';
COMMENT ON COLUMN out.rates.large_job_units IS 'At most 1 job or burst in 100 is forecast to take more units than this';
COMMENT ON COLUMN out.rates.forecast IS 'The chance of each job size, and the gammas of the rate. Empty for single units and one gamma';

ALTER TABLE out.fits ADD COLUMN demand JSON;
ALTER TABLE out.fits ADD COLUMN typical_forecast JSON;

COMMENT ON COLUMN out.fits.demand IS 'What the records show of batches, bursts, assets and change over time';
COMMENT ON COLUMN out.fits.typical_forecast IS 'The forecast, as in out.rates, for a NIIN with no records';
