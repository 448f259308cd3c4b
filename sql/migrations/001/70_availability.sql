-- One row for each run of `availability` on one ship. The figures are those with the spares added.
CREATE TABLE out.availability (
    availability_id BIGINT NOT NULL,
    made_at TIMESTAMP NOT NULL,
    product_version VARCHAR NOT NULL,
    file_ids BIGINT[] NOT NULL,
    system VARCHAR NOT NULL,
    supply_availability DOUBLE NOT NULL,
    availability DOUBLE NOT NULL,
    inherent_availability DOUBLE NOT NULL,
    mtbf_hours DOUBLE,
    mtbcf_hours DOUBLE,
    mean_repair_hours DOUBLE,
    mean_wait_hours DOUBLE,
    mean_down_hours DOUBLE,
    expected_backorders DOUBLE NOT NULL,
    fill_rate DOUBLE,
    method VARCHAR NOT NULL,
    target DOUBLE,
    feasible BOOLEAN NOT NULL,
    best_probability DOUBLE,
    reason VARCHAR,
    total_spares BIGINT NOT NULL,
    total_cost DOUBLE,
    total_weight DOUBLE,
    total_volume DOUBLE,
    minimize VARCHAR,
    optimal BOOLEAN,
    gap DOUBLE,
    endurance_probability DOUBLE,
    without_spares JSON NOT NULL,
    unrated_niins JSON NOT NULL,
    settings JSON NOT NULL,
    warnings JSON NOT NULL
);

-- One row for each modelled NIIN in a run, with the rate and the times that were used.
CREATE TABLE out.availability_niins (
    availability_id BIGINT NOT NULL,
    niin VARCHAR NOT NULL,
    nomenclature VARCHAR,
    on_hand BIGINT NOT NULL,
    spares BIGINT NOT NULL,
    unit_cost DOUBLE,
    total_cost DOUBLE,
    demands_per_year DOUBLE NOT NULL,
    lead_time_days DOUBLE,
    repair_hours DOUBLE,
    repair_source VARCHAR,
    supply_availability DOUBLE NOT NULL,
    expected_backorders DOUBLE NOT NULL,
    fill_rate DOUBLE NOT NULL,
    wait_hours_per_year DOUBLE NOT NULL,
    repair_hours_per_year DOUBLE NOT NULL,
    down_share DOUBLE NOT NULL
);

-- One row for each point on a run's curve of availability against what is minimized.
CREATE TABLE out.availability_curve (
    availability_id BIGINT NOT NULL,
    total DOUBLE NOT NULL,
    total_spares BIGINT NOT NULL,
    supply_availability DOUBLE NOT NULL,
    availability DOUBLE NOT NULL
);

-- One row for each run of `availability --echelons`. `system` is set if the store gave demands.
CREATE TABLE out.echelons (
    echelons_id BIGINT NOT NULL,
    made_at TIMESTAMP NOT NULL,
    product_version VARCHAR NOT NULL,
    file_ids JSON NOT NULL,
    name VARCHAR NOT NULL,
    system VARCHAR,
    supply_availability DOUBLE NOT NULL,
    availability DOUBLE NOT NULL,
    expected_backorders DOUBLE NOT NULL,
    method VARCHAR NOT NULL,
    target DOUBLE,
    total_spares BIGINT NOT NULL,
    total_cost DOUBLE,
    minimize VARCHAR,
    optimal BOOLEAN,
    gap DOUBLE,
    bases JSON NOT NULL,
    curve JSON NOT NULL,
    network JSON NOT NULL,
    settings JSON NOT NULL,
    warnings JSON NOT NULL
);

-- One row for each NIIN at each site of such a run. `base` is null at the depot.
CREATE TABLE out.echelon_stock (
    echelons_id BIGINT NOT NULL,
    niin VARCHAR NOT NULL,
    base VARCHAR,
    on_hand BIGINT NOT NULL,
    spares BIGINT NOT NULL,
    demands_per_year DOUBLE NOT NULL,
    mean_outstanding DOUBLE NOT NULL,
    expected_backorders DOUBLE NOT NULL
);
