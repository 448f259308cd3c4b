-- The meanings of format 1's columns for mission results.

COMMENT ON COLUMN out.missions.mission_id IS 'The comparison that the candidate was part of';
COMMENT ON COLUMN out.missions.name IS 'The candidate';
COMMENT ON COLUMN out.missions.file IS 'Its file';
COMMENT ON COLUMN out.missions.rank IS '1 for the best; null if it misses a requirement';
COMMENT ON COLUMN out.missions.ranked_by IS 'The column that the candidates were ranked by';
COMMENT ON COLUMN out.missions.non_dominated IS
    'Whether no other candidate beats it without being worse in some way';
COMMENT ON COLUMN out.missions.unmet_requirements IS 'The requirements that it misses';
COMMENT ON COLUMN out.missions.reliability IS 'The chance of meeting every phase''s needs';
COMMENT ON COLUMN out.missions.reliability_by_phase_product IS
    'The same if each phase began with every unit working';
COMMENT ON COLUMN out.missions.losses_per_1000 IS 'Missions lost in 1,000';
COMMENT ON COLUMN out.missions.worst_phase IS 'The phase with the most losses';
COMMENT ON COLUMN out.missions.worst_system IS 'The system that causes the most losses';
COMMENT ON COLUMN out.missions.sustainment_mtbf_hours IS
    'Mean time between malfunctions of any installed unit';
COMMENT ON COLUMN out.missions.mean_down_hours IS 'Down time for each malfunction';
COMMENT ON COLUMN out.missions.availability IS
    'Sustainment MTBF / (sustainment MTBF + mean down time)';
COMMENT ON COLUMN out.missions.life_cycle_cost IS
    'Acquisition, operations, malfunctions and disposal, not discounted';
COMMENT ON COLUMN out.missions.effectiveness IS 'Reliability times availability';
COMMENT ON COLUMN out.missions.cost_effectiveness IS
    'Effectiveness for each million of life-cycle cost';
COMMENT ON COLUMN out.missions.method IS 'exact';
COMMENT ON COLUMN out.missions.phases IS 'Each phase''s reliability and losses';
COMMENT ON COLUMN out.missions.systems IS 'Each system''s reliability and losses';
COMMENT ON COLUMN out.missions.cost_breakdown IS 'The terms of the life-cycle cost';
COMMENT ON COLUMN out.missions.cost_drivers IS 'That cost with each input 10% lower and 10% higher';
COMMENT ON COLUMN out.missions.resolved IS 'The value that each reference to the store stood for';

COMMENT ON COLUMN out.effectiveness.effectiveness_id IS 'The run';
COMMENT ON COLUMN out.effectiveness.name IS 'The study''s name';
COMMENT ON COLUMN out.effectiveness.file IS 'Its file';
COMMENT ON COLUMN out.effectiveness.availability IS 'The chance that the system is up when called';
COMMENT ON COLUMN out.effectiveness.reliability IS
    'The chance that it then finishes in time without a failure';
COMMENT ON COLUMN out.effectiveness.effectiveness IS 'Availability times reliability';
COMMENT ON COLUMN out.effectiveness.simulated_effectiveness IS
    'The same by simulation, which makes fewer assumptions';
COMMENT ON COLUMN out.effectiveness.standard_error IS 'The standard error of the simulated figure';
COMMENT ON COLUMN out.effectiveness.mtbf_hours IS
    'Mean running time between failures of hardware or operator';
COMMENT ON COLUMN out.effectiveness.mean_down_hours IS 'Mean down time after a failure';
COMMENT ON COLUMN out.effectiveness.mean_environment_performance IS
    'The mean performance that the environment allows, from 0 to 1';
COMMENT ON COLUMN out.effectiveness.mean_operator_skill IS
    'The operator''s mean skill, where 1 is perfect';
COMMENT ON COLUMN out.effectiveness.simulation IS
    'All the simulated figures, with their standard errors';
COMMENT ON COLUMN out.effectiveness.mission_types IS 'The figures for each type of mission';
COMMENT ON COLUMN out.effectiveness.sensitivity IS
    'The effect of making each input 10% lower and 10% higher';
COMMENT ON COLUMN out.effectiveness.test_budget IS 'The money to share among further tests, if any';
COMMENT ON COLUMN out.effectiveness.test_effort IS
    'What further observations of each input are worth';
COMMENT ON COLUMN out.effectiveness.resolved IS
    'The value that each reference to the store stood for';
