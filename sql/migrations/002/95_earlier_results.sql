-- Fills the new columns of format 1's results from what they already hold. It runs last, because
-- DuckDB cannot alter a table that the same transaction has updated.
UPDATE out.endurance SET
    product_version = '0.1.0',
    file_ids = (
        SELECT to_json(plans.file_ids) FROM out.plans
        WHERE endurance.endurance_id IN (plans.without_spares_id, plans.with_spares_id)
    );

UPDATE out.plans SET systems = to_json([system]), spares_by_niin = (
    SELECT coalesce(to_json(map(list(niin ORDER BY priority), list(lines.spares ORDER BY priority))), '{}')
    FROM out.plan_lines AS lines
    WHERE lines.plan_id = plans.plan_id
);

UPDATE out.availability SET spares_by_niin = (
    SELECT coalesce(to_json(map(list(niin ORDER BY niin), list(niins.spares ORDER BY niin))), '{}')
    FROM out.availability_niins AS niins
    WHERE niins.availability_id = availability.availability_id AND niins.spares > 0
);

UPDATE out.echelons SET spares_by_niin = (
    SELECT coalesce(to_json(map(list(niin ORDER BY niin), list(added ORDER BY niin))), '{}')
    FROM (
        SELECT echelons_id, niin, sum(spares)::BIGINT AS added FROM out.echelon_stock GROUP BY ALL
    ) AS totals
    WHERE totals.echelons_id = echelons.echelons_id AND added > 0
);

UPDATE out.missions SET
    feasible = compared.feasible, best_probability = compared.best_probability, settings = '{}'
FROM (
    SELECT mission_id, count(rank) > 0 AS feasible, max(reliability) AS best_probability
    FROM out.missions
    GROUP BY mission_id
) AS compared
WHERE compared.mission_id = missions.mission_id;

UPDATE out.effectiveness SET method = 'exact', settings = '{}';

UPDATE out.backtests SET
    backtest_id = numbered.backtest_id,
    product_version = '0.1.0',
    settings = json_object('split', split, 'until', until, 'rates', rates),
    warnings = '[]'
FROM (
    SELECT rowid AS place, row_number() OVER (ORDER BY made_at, rowid) AS backtest_id FROM out.backtests
) AS numbered
WHERE numbered.place = backtests.rowid;
