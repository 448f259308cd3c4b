-- The meanings of format 1's columns for availability results.

COMMENT ON COLUMN out.availability.supply_availability IS
    'The share of time that the system is not waiting for parts';
COMMENT ON COLUMN out.availability.availability IS
    'Operational availability: supply times inherent';
COMMENT ON COLUMN out.availability.inherent_availability IS
    'The share of time that it would be up with parts always at hand';
COMMENT ON COLUMN out.availability.mtbf_hours IS 'Mean time between failures of modelled parts';
COMMENT ON COLUMN out.availability.mtbcf_hours IS 'Mean time up between stops of the system';
COMMENT ON COLUMN out.availability.mean_repair_hours IS 'The mean repair time for each stop';
COMMENT ON COLUMN out.availability.mean_wait_hours IS 'The mean wait for parts for each stop';
COMMENT ON COLUMN out.availability.mean_down_hours IS 'The sum of those two';
COMMENT ON COLUMN out.availability.expected_backorders IS 'The mean number of parts missing';
COMMENT ON COLUMN out.availability.fill_rate IS 'The share of demands met from the shelf';
COMMENT ON COLUMN out.availability.method IS
    'exact, or lower_bound where a NIIN is shared by a branch and another block';
COMMENT ON COLUMN out.availability.target IS 'The supply availability that was asked for, if any';
COMMENT ON COLUMN out.availability.feasible IS 'Whether the target can be reached';
COMMENT ON COLUMN out.availability.best_probability IS
    'The highest supply availability within the limits, if it cannot';
COMMENT ON COLUMN out.availability.reason IS 'Why it cannot';
COMMENT ON COLUMN out.availability.total_spares IS 'The spares to add, in all';
COMMENT ON COLUMN out.availability.total_cost IS 'Their cost, if every one has a price';
COMMENT ON COLUMN out.availability.total_weight IS 'Their weight, if every one has a weight';
COMMENT ON COLUMN out.availability.total_volume IS 'Their volume, if every one has a volume';
COMMENT ON COLUMN out.availability.minimize IS
    'What the list makes least: cost, count, weight or volume';
COMMENT ON COLUMN out.availability.optimal IS 'Whether it is proven that no better list exists';
COMMENT ON COLUMN out.availability.gap IS
    'How far the list may be from the best, as a share; null with no bound';
COMMENT ON COLUMN out.availability.endurance_probability IS
    'The chance of lasting with no resupply, under --with-endurance';
COMMENT ON COLUMN out.availability.without_spares IS 'The same figures for the stock on hand alone';
COMMENT ON COLUMN out.availability.unrated_niins IS
    'The modelled NIINs that have no rate of their own';

COMMENT ON COLUMN out.availability_niins.on_hand IS 'The stock that it started from';
COMMENT ON COLUMN out.availability_niins.spares IS 'The spares to add';
COMMENT ON COLUMN out.availability_niins.unit_cost IS 'The price of one';
COMMENT ON COLUMN out.availability_niins.total_cost IS 'The cost of those spares';
COMMENT ON COLUMN out.availability_niins.demands_per_year IS
    'The units that one system running all year needs';
COMMENT ON COLUMN out.availability_niins.lead_time_days IS 'Days from order to delivery';
COMMENT ON COLUMN out.availability_niins.repair_hours IS 'The time that a repair takes';
COMMENT ON COLUMN out.availability_niins.repair_source IS
    'Where that time comes from: parts, events, flag or typical';
COMMENT ON COLUMN out.availability_niins.supply_availability IS
    'The share of time that the system is not waiting for this NIIN';
COMMENT ON COLUMN out.availability_niins.expected_backorders IS
    'The mean number of its units missing';
COMMENT ON COLUMN out.availability_niins.fill_rate IS 'The share of its demands met from the shelf';
COMMENT ON COLUMN out.availability_niins.wait_hours_per_year IS
    'The hours a year that the system is down waiting for it';
COMMENT ON COLUMN out.availability_niins.repair_hours_per_year IS
    'The hours a year that the system is down repairing it';
COMMENT ON COLUMN out.availability_niins.down_share IS 'Its share of the system''s down time';

COMMENT ON COLUMN out.availability_curve.total IS 'The list''s total of what the run makes least';
COMMENT ON COLUMN out.availability_curve.total_spares IS 'The spares in the list';
COMMENT ON COLUMN out.availability_curve.supply_availability IS 'The supply availability with it';
COMMENT ON COLUMN out.availability_curve.availability IS 'The operational availability with it';

COMMENT ON COLUMN out.echelons.name IS 'The network''s name';
COMMENT ON COLUMN out.echelons.system IS
    'The system whose rates gave the demands; null if the file gave them all';
COMMENT ON COLUMN out.echelons.supply_availability IS
    'The geometric mean of the bases'' supply availabilities';
COMMENT ON COLUMN out.echelons.availability IS
    'The geometric mean of their operational availabilities';
COMMENT ON COLUMN out.echelons.expected_backorders IS
    'The mean number of parts missing, over all bases';
COMMENT ON COLUMN out.echelons.method IS 'vari-metric';
COMMENT ON COLUMN out.echelons.target IS 'The supply availability that was asked for, if any';
COMMENT ON COLUMN out.echelons.total_spares IS 'The spares to add, over all sites';
COMMENT ON COLUMN out.echelons.total_cost IS 'Their cost, if every one has a price';
COMMENT ON COLUMN out.echelons.minimize IS 'What the list makes least: cost or count';
COMMENT ON COLUMN out.echelons.optimal IS 'Whether it is proven that no better list exists';
COMMENT ON COLUMN out.echelons.gap IS
    'How far the list may be from the best, as a share; null with no bound';
COMMENT ON COLUMN out.echelons.bases IS 'Each base''s availabilities, backorders and spares';
COMMENT ON COLUMN out.echelons.curve IS 'The best list''s figures at each level of spending';
COMMENT ON COLUMN out.echelons.network IS 'The echelons file, as it was understood';

COMMENT ON COLUMN out.echelon_stock.base IS 'The base; null at the depot';
COMMENT ON COLUMN out.echelon_stock.on_hand IS 'The stock that the file gives the site';
COMMENT ON COLUMN out.echelon_stock.spares IS 'The spares to add there';
COMMENT ON COLUMN out.echelon_stock.demands_per_year IS 'The demands on the site';
COMMENT ON COLUMN out.echelon_stock.mean_outstanding IS
    'The mean number of its units in repair or on order';
COMMENT ON COLUMN out.echelon_stock.expected_backorders IS
    'The mean number of demands that wait there';
