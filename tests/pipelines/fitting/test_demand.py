"""Jobs, bursts and assets, from the records to the list."""

from datetime import date, timedelta

import numpy as np
import pytest

import sparewise
from sparewise.pipelines import fitting, store
from sparewise.schemas import EnduranceSettings
from support.folders import write_folder

START = date(2015, 1, 1)
BELT_DAYS = np.sort(np.random.default_rng(3).choice(3650, 40, replace=False)).tolist()
BELTS = {
    "parts": "niin,quantity,unit_cost\nBELT,6,30",
    "assets": "asset,observed_from,observed_to\nM1,2015-01-01,2024-12-29",
}


def log(lines, header="asset,niin,date,quantity,job_id"):
    rows = (
        ",".join(map(str, (a, niin, START + timedelta(int(day)), *rest)))
        for a, niin, day, *rest in lines
    )
    return f"{header},action\n" + "".join(f"{row},failure\n" for row in rows)


def codes(result):
    return {notice.code: notice.effect for notice in result.notices}


BELT_LOGS = {
    "a line a job": log(("M1", "BELT", day, 6, f"J{day}") for day in BELT_DAYS),
    "a line a unit": log(
        (("M1", "BELT", day, unit, f"J{day}") for day in BELT_DAYS for unit in range(6)),
        "asset,niin,date,position,job_id",
    ),
    "no job numbers": log(
        (("M1", "BELT", day, unit) for day in BELT_DAYS for unit in range(6)),
        "asset,niin,date,position",
    ),
}


@pytest.mark.parametrize("shape", BELT_LOGS)
def test_belts_changed_in_sixes_are_planned_in_sixes(shape):
    sparewise.ingest(write_folder(**BELTS, events=BELT_LOGS[shape]))
    (rate,) = sparewise.fit().rates
    assert (rate.failures, rate.jobs, rate.bursts, rate.large_job_units) == (240, 40, 40, 6)
    assert [(size.units, size.jobs) for size in rate.job_sizes] == [(6, 40)]
    point = sparewise.spares(probability=0.95, rates="point")
    assert (point.total_spares, round(point.probability, 6)) == (18, 0.981840)
    assert round(sparewise.endurance(rates="point").probability, 6) == 0.372954
    assert sparewise.spares(probability=0.95).total_spares == 18


def test_single_demand_takes_each_belt_alone_and_says_so():
    sparewise.ingest(write_folder(**BELTS, events=BELT_LOGS["a line a job"]))
    plan = sparewise.spares(probability=0.95, demand="single")
    assert plan.total_spares == 10
    assert codes(plan)["batches_ignored"] == "too_few"


def test_monthly_counts_of_belts_are_sums_of_sixes():
    counts = np.bincount(np.array(BELT_DAYS) // 30, minlength=122)
    rows = (
        f"BELT,{START + timedelta(30 * n)},{START + timedelta(30 * n + 29)},4320,{6 * jobs}\n"
        for n, jobs in enumerate(counts)
    )
    metrics = "niin,start_date,end_date,energized_hours,critical_failures\n" + "".join(rows)
    sparewise.ingest(write_folder(parts=BELTS["parts"], metrics=metrics))
    assert sparewise.fit().rates[0].jobs == 40
    plan = sparewise.spares(probability=0.95)
    assert plan.total_spares == 18
    assert "sizes_from_totals" in codes(plan)


@pytest.mark.slow
def test_a_busy_part_whose_failures_share_days_by_chance_goes_singly():
    days = np.random.default_rng(0).integers(0, 3650, 2000)
    events = log((("M1", "BELT", day, n) for n, day in enumerate(days)), "asset,niin,date,position")
    sparewise.ingest(write_folder(**BELTS, events=events))
    assert sparewise.fit().rates[0].jobs == 2000
    assert sparewise.spares().total_spares == sparewise.spares(demand="single").total_spares


def test_a_log_of_steady_monthly_totals_is_not_planned_as_if_three_might_come_at_once():
    totals = np.random.default_rng(1).poisson(20, 120)
    months = (date(2015 + n // 12, n % 12 + 1, 1) - START for n in range(120))
    events = log(("M1", "BELT", day.days, n, "") for day, n in zip(months, totals, strict=True))
    sparewise.ingest(write_folder(**BELTS, events=events))
    # A quarter's demand is Poisson with a mean of 59, which is at most 67 with a chance of 85%.
    assert sparewise.spares().total_spares == pytest.approx(67, abs=2)


@pytest.fixture
def unlike_ships():
    """Ship 02 has four times the others' jobs. After 2021 every job takes 50 units."""
    rng = np.random.default_rng(2)
    lines = [
        (ship, f"P{part}", day, 50 if day >= 2557 else 1, "")
        for ship, factor in {"01": 1, "02": 4, "03": 1}.items()
        for part in range(12)
        for day in np.unique(rng.integers(0, 2900, rng.poisson(8 * factor)))
    ]
    tables = {
        "parts": "niin,quantity\n" + "".join(f"P{part},1\n" for part in range(12)),
        "assets": "asset,observed_from,observed_to\n"
        + "".join(f"0{ship},2015-01-01,2022-12-31\n" for ship in (1, 2, 3)),
    }
    sparewise.ingest(write_folder(**tables, events=log(lines)), db="all.duckdb")
    earlier = log(line for line in lines if line[2] < 2557)
    sparewise.ingest(write_folder("earlier", **tables, events=earlier), db="earlier.duckdb")


@pytest.mark.slow
def test_each_asset_is_planned_at_its_own_rate(unlike_ships):
    settings = {"db": "earlier.duckdb", "as_of": "2021-12-31"}
    easy, fleet, hard = (sparewise.spares(asset=name, **settings) for name in ("01", None, "2"))
    assert easy.total_spares < fleet.total_spares < hard.total_spares
    assert "02" in next(n.text for n in fleet.notices if n.code == "assets_differ")
    assert not {"assets_differ", "asset_unused"} & codes(hard).keys()
    rates = sparewise.fit(asset="02", **settings).rates
    mean_rate = np.mean([rate.predictive_rate_per_hour for rate in rates])
    assert mean_rate == pytest.approx(32 / 2900 / 24, rel=0.1)
    with pytest.raises(sparewise.InputError, match="names no ship"):
        sparewise.spares(asset="09", **settings)


def test_nothing_after_a_date_reaches_the_fit_before_it(unlike_ships):
    def rates(db):
        with store.read_store(store.store_path(db)) as database:
            (system,) = database.column("store/systems", table="parts")
            return fitting.earlier_fit(
                database, system, EnduranceSettings(), date(2022, 1, 1)
            ).rates

    assert rates("all.duckdb").equals(rates("earlier.duckdb"))
    assert rates("all.duckdb")["large_job_units"].max() == 1


@pytest.mark.slow
def test_a_long_log_is_read_in_slices_to_the_same_counts(unlike_ships, monkeypatch):
    whole = sparewise.fit(db="all.duckdb").rates
    monkeypatch.setattr("sparewise.pipelines.fitting.evidence.EVENTS_AT_ONCE", 200)
    sliced = sparewise.fit(db="all.duckdb", all_lives=True).rates
    assert [rate.job_sizes for rate in sliced] == [rate.job_sizes for rate in whole]


def test_a_part_with_no_records_takes_the_jobs_of_the_others():
    rng = np.random.default_rng(4)
    rows = (
        f"P{part},{START + timedelta(30 * n)},{START + timedelta(30 * n + 29)},720,{4 * jobs}\n"
        for part in range(12)
        for n, jobs in enumerate(rng.poisson(0.2, 60))
    )
    sparewise.ingest(
        write_folder(
            parts="niin,quantity\nNEW,4\n" + "".join(f"P{part},4\n" for part in range(12)),
            metrics="niin,start_date,end_date,energized_hours,critical_failures\n" + "".join(rows),
        )
    )
    added = {line.niin: line.spares for line in sparewise.spares().lines}
    assert added["NEW"] >= 8
    assert added["NEW"] % 4 == 0


def test_a_few_jobs_larger_than_the_fit_are_a_notice():
    events = log(("M1", "BELT", day, 1 + 30 * (n == 5), "") for n, day in enumerate(BELT_DAYS))
    sparewise.ingest(write_folder(**BELTS, events=events))
    assert codes(sparewise.spares())["few_large_jobs"] == "either"


def batched_system(system, parts, mean_units, days=(0, 2000), folder="ship"):
    """Each part has three jobs, of a geometric number of units."""
    rng = np.random.default_rng([parts, mean_units])
    lines = [
        (f"{system},M1", f"P{part}", day, rng.geometric(1 / mean_units), "")
        for part in range(parts)
        for day in rng.integers(*days, 3)
    ]
    tables = {
        "parts": "system,niin,quantity\n" + "".join(f"{system},P{n},1\n" for n in range(parts)),
        "assets": f"system,asset,observed_from,observed_to\n{system},M1,2015-01-01,2020-12-31",
        "events": log(lines, "system,asset,niin,date,quantity,job_id"),
    }
    return write_folder(folder, **{f"{name}_{system}": text for name, text in tables.items()})


@pytest.mark.slow
def test_a_system_borrows_job_sizes_from_its_like_and_never_from_later_records():
    def lenders(**settings):
        return sparewise.fit(system="SMALL", **settings).demand[0].lending_systems

    sparewise.ingest(batched_system("SMALL", 20, 4))
    sparewise.ingest(batched_system("APART", 50, 4, folder="elsewhere"))
    assert lenders() == 0
    sparewise.ingest(batched_system("ALIKE", 200, 4, days=(1000, 2000)))
    assert lenders() == 1
    assert lenders(as_of=START + timedelta(999)) == 0


@pytest.mark.slow
def test_a_plan_and_its_replay_are_made_again_when_the_borrowed_job_sizes_change():
    def run(**settings):
        result = sparewise.run("ship", system="SMALL", **settings)
        return result.systems[0], result.replays[0]

    batched_system("SMALL", 20, 4)
    alone, _ = run()
    batched_system("ALIKE", 200, 4)
    sparewise.ingest("ship")
    sparewise.fit(system="SMALL")
    assert sparewise.explain("P0", system="SMALL").fit_has_changed
    (plan, replay), (fresh_plan, fresh_replay) = run(), run(db="fresh.duckdb")
    assert plan.spares == fresh_plan.spares != alone.spares
    assert replay.lists == fresh_replay.lists
    same_plan, same_replay = run()
    assert (same_plan.plan_id, same_replay.replay_id) == (plan.plan_id, replay.replay_id)
    sparewise.forget(2)
    assert sparewise.spares(system="SMALL").spares == alone.spares


@pytest.mark.slow
def test_a_system_keeps_its_own_job_sizes_beside_an_unlike_one():
    sparewise.ingest(batched_system("SMALL", 40, 2))
    alone = sparewise.fit(system="SMALL").rates
    sparewise.ingest(batched_system("UNLIKE", 200, 60))
    assert sparewise.fit(system="SMALL").rates == alone
