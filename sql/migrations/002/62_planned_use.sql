-- One row for each NIIN and kind of draw on the shelf that is no failure, in the latest fit.
CREATE TABLE out.planned_draws (
    system VARCHAR NOT NULL,
    niin VARCHAR NOT NULL,
    action VARCHAR NOT NULL,
    draws BIGINT NOT NULL,
    units BIGINT NOT NULL,
    exposure_hours DOUBLE NOT NULL,
    interval_hours DOUBLE,
    sizes BIGINT[] NOT NULL,
    draws_by_size BIGINT[] NOT NULL
);
COMMENT ON COLUMN out.planned_draws.action IS 'preventive or no_fault';
COMMENT ON COLUMN out.planned_draws.draws IS 'Days on which an asset drew any, summed over the assets';
COMMENT ON COLUMN out.planned_draws.units IS 'Units drawn';
COMMENT ON COLUMN out.planned_draws.exposure_hours IS 'Energised hours in the log, summed over the units fitted';
COMMENT ON COLUMN out.planned_draws.interval_hours IS 'Energised hours between regular draws; null if they are irregular';
COMMENT ON COLUMN out.planned_draws.sizes IS 'The numbers of units that a draw has taken';
COMMENT ON COLUMN out.planned_draws.draws_by_size IS 'How many draws took each of those numbers';

ALTER TABLE out.plans ADD COLUMN planned_use DOUBLE;
COMMENT ON COLUMN out.plans.planned_use IS 'Preventive and no-fault draws expected in the deployment, in units, for all ships';
ALTER TABLE out.endurance ADD COLUMN planned_use DOUBLE;
COMMENT ON COLUMN out.endurance.planned_use IS 'Preventive and no-fault draws expected in the deployment, in units, for all ships';
ALTER TABLE out.plan_lines ADD COLUMN planned_use DOUBLE;
COMMENT ON COLUMN out.plan_lines.planned_use IS 'Preventive and no-fault draws expected from this shelf in the deployment, in units';
ALTER TABLE out.endurance_niins ADD COLUMN planned_use DOUBLE;
COMMENT ON COLUMN out.endurance_niins.planned_use IS 'Preventive and no-fault draws expected from this shelf in the deployment, in units';
ALTER TABLE out.availability_niins ADD COLUMN planned_use DOUBLE;
COMMENT ON COLUMN out.availability_niins.planned_use IS 'Preventive and no-fault draws expected in a year, in units';
