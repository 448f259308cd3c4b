"""Replays of made-up records, against windows counted here one by one."""

from collections import Counter
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pytest

import sparewise
from sparewise.pipelines import planning, replaying, store
from sparewise.schemas import SparesSettings
from support.command_line import invoke, invoke_json
from support.folders import write_folder
from support.pages import words
from support.stores import plant, rows, stock

START, SPLIT, END = date(2018, 1, 1), date(2021, 1, 1), date(2023, 12, 31)
DUTIES = {"BUSY": 1.0, "IDLE": 0.25}
PARTS = "niin,quantity\nA,1\nB,2"


def failures(seed=1, later_factor=1.0):
    """Rows of asset, NIIN and day. Those before the split do not depend on `later_factor`."""
    found = []
    for number, (first, last, factor) in enumerate([(START, SPLIT, 1), (SPLIT, END, later_factor)]):
        rng, days = np.random.default_rng([seed, number]), (last - first).days
        for asset, duty in DUTIES.items():
            for niin, per_day in (("A", 0.04), ("B", 0.02)):
                offsets = rng.integers(days, size=rng.poisson(per_day * duty * factor * days))
                found += [(asset, niin, first + timedelta(int(each))) for each in offsets]
    return found


def as_log(rows, **tables):
    assets = "\n".join(f"{asset},{START},{END},{duty}" for asset, duty in DUTIES.items())
    log = "\n".join(f"{a},{n},{day},failure,J{job}" for job, (a, n, day) in enumerate(rows))
    return {
        "parts": PARTS,
        "assets": f"asset,observed_from,observed_to,duty_cycle\n{assets}",
        "events": f"asset,niin,date,action,job_id\n{log}",
        **tables,
    }


def as_installations(rows, *, named):
    """Each failure ends one installation and starts the next. B's second unit never fails."""
    lines = ["asset,niin,installed_on,removed_on,failed"]
    for asset in DUTIES:
        for niin, failing in (("A", True), ("B", True), ("B", False)):
            days = sorted(day for a, n, day in rows if (a, n) == (asset, niin) and failing)
            for first, last in zip([START, *days], [*days, None], strict=True):
                lines.append(f"{asset * named},{niin},{first},{last or END},{last is not None}")
    return {"parts": PARTS, "installations": "\n".join(lines)}


def as_monthly_reports(rows):
    counts = Counter((niin, day.year, day.month) for _, niin, day in rows)
    lines = ["niin,start_date,end_date,energized_hours,critical_failures"]
    for year, month in ((y, m) for y in range(2018, 2024) for m in range(1, 13)):
        last = date(year + month // 12, month % 12 + 1, 1) - timedelta(1)
        for niin, units in (("A", 1), ("B", 2)):
            hours = units * 1.25 * 24 * last.day
            lines.append(f"{niin},{last.replace(day=1)},{last},{hours},{counts[niin, year, month]}")
    return {"parts": PARTS, "metrics": "\n".join(lines)}


def replayed(tables, db="sparewise.duckdb", **options):
    sparewise.ingest(write_folder(**tables), db=db)
    return sparewise.replay(db=db, **options)


def count_survivors(rows, cover, window_of, windows):
    demand = Counter((window_of(asset, day), niin) for asset, niin, day in rows)
    return sum(all(demand[w, niin] <= cover(w, niin) for niin in "AB") for w in windows)


def ninety_days(day):
    return (day - SPLIT).days // 90


@pytest.mark.slow
def test_each_asset_is_played_at_its_own_duty_with_stock_and_redundancy():
    rows = failures(later_factor=1.5)
    tables = as_log(
        rows,
        parts="block_id,niin,quantity\ntop,A,1\npair,B,1",
        rbd="block_id,parent_id,installed,required\ntop,,1,1\npair,top,2,1",
        stock="niin,on_hand\nA,2",
    )
    result = replayed(tables, split=SPLIT, probability=0.7)
    lists = {each.duty_cycle: each.spares for each in result.lists}
    assert sum(lists[1.0].values()) > sum(lists[0.25].values())

    def cover(window, niin):
        return lists[DUTIES[window[0]]].get(niin, 0) + {"A": 2, "B": 1}[niin]

    windows = [(asset, number) for asset in DUTIES for number in range(12)]
    expected = count_survivors(rows, cover, lambda a, day: (a, ninety_days(day)), windows)
    assert (result.windows, result.survived) == (24, expected)
    assert 0 < expected < 24
    assert result.low < result.delivered == expected / 24 < result.high
    worst = result.ran_out[0]
    in_window = [d for a, n, d in rows if (a, n) == (worst.asset, worst.niin)]
    assert worst.demand == sum(0 <= (d - worst.starts_on).days < 90 for d in in_window)
    assert worst.cover == cover((worst.asset,), worst.niin) < worst.demand


KINDS = {
    "events": (as_log, "assets", lambda asset, day: (asset, ninety_days(day))),
    "installations on assets": (
        lambda rows: as_installations(rows, named=True),
        "assets",
        lambda asset, day: (asset, ninety_days(day)),
    ),
    "installations": (
        lambda rows: as_installations(rows, named=False),
        "installations",
        lambda _, day: (None, ninety_days(day)),
    ),
    "reports": (
        as_monthly_reports,
        "failure_metrics",
        lambda _, day: (None, (day.year - 2021) * 4 + (day.month - 1) // 3),
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_later_records_change_the_outcome_and_never_the_lists(kind):
    tables_of, basis, window_of = KINDS[kind]
    worse_rows = failures(later_factor=4)
    same = replayed(tables_of(failures()), "same.duckdb", split=SPLIT)
    worse = replayed(tables_of(worse_rows), "worse.duckdb", split=SPLIT)
    assert [each.spares for each in worse.lists] == [each.spares for each in same.lists]
    assert worse.promised == same.promised >= 0.85
    assert (same.basis, same.passed is not False, worse.passed) == (basis, True, False)

    def cover(window, niin):
        mine = (
            x for x in worse.lists if len(worse.lists) == 1 or x.duty_cycle == DUTIES[window[0]]
        )
        return next(mine).spares.get(niin, 0)

    owners = DUTIES if basis == "assets" else [None]
    windows = [(owner, number) for owner in owners for number in range(12)]
    expected = count_survivors(worse_rows, cover, window_of, windows)
    assert (worse.windows, worse.survived) == (len(windows), expected)


@pytest.mark.slow
def test_lives_and_planned_draws_come_from_before_the_date_too():
    def tables(later_days):
        days = [START + timedelta(100 * n + n % 3) for n in range(1, 11)]
        days += [SPLIT + timedelta(later_days * n) for n in range(1, 11)]
        planned = "".join(f"\nBUSY,B,{day},preventive,P{day}" for day in days)
        found = as_log([("BUSY", "A", day) for day in days])
        return found | {"events": found["events"] + planned}

    options = {"split": SPLIT, "life": "weibull", "planned": True, "replications": 500}
    slow, fast = (replayed(tables(n), f"{n}.duckdb", asset="busy", **options) for n in (100, 5))
    assert [each.spares for each in slow.lists] == [each.spares for each in fast.lists]
    assert slow.promised == fast.promised
    assert (slow.windows, slow.survived, fast.survived) == (12, 12, 11)
    assert {each.niin: each.demand for each in fast.ran_out} == {"A": 10, "B": 10}


@pytest.mark.slow
def test_run_puts_a_shortfall_beside_the_promise_and_it_stays_until_the_data_changes():
    surge = [("BUSY", "A", END - timedelta(n)) for n in range(0, 650, 2)]
    rows = failures() + surge + [("IDLE", niin, day) for _, niin, day in surge]
    folder = write_folder(**as_log(rows))
    assert invoke_json("run", folder, "--no-replay")["replays"] == []
    printed = invoke("run", folder, "--strict")
    (replay,) = sparewise.run(folder).replays
    assert (replay.replay_id, replay.passed, printed.exit_code) == (1, False, 4)
    assert f"Replayed on the past: {replay.delivered:.1%} (falls short" in printed.stdout
    first_screen = words("results/report.html").partition("Add these to the stock")[0]
    assert f"Replayed on the past {replay.delivered:.1%}" in first_screen
    assert "replay_shortfall" in first_screen

    def is_flagged(result):
        return ("replay_shortfall", "too_few") in [(n.code, n.effect) for n in result.notices]

    assert sparewise.replay(split="2019-06-01", until="2021-01-01").passed is not False
    assert is_flagged(sparewise.spares(days=30))
    assert is_flagged(sparewise.endurance())
    sparewise.forget(folder / "events.csv")
    mended = write_folder(**as_log(failures(seed=3)))
    assert not is_flagged(sparewise.run(mended))


@pytest.mark.slow
def test_too_little_history_is_said_plainly(radar):
    result = invoke_json("replay")
    assert (result["windows"], result["delivered"], result["passed"]) == (0, None, None)
    assert "no history to replay" in result["verdict"]
    short = replayed(as_log(failures()), "log.duckdb", days=1000)
    assert (short.windows, "too little history" in short.verdict) == (0, True)
    thin = sparewise.replay(db="log.duckdb", split="2023-06-01")
    assert (thin.windows, thin.passed, "too little history" in thin.verdict) == (4, None, True)
    assert sparewise.replay(db="log.duckdb", split="2010-01-01").windows == 0


@pytest.mark.slow
def test_any_given_list_can_be_played_on_the_whole_past():
    rows, held, settings = failures(), {"A": 4, "B": 2}, SparesSettings()
    sparewise.run(write_folder(**as_log(rows)), replay=False)
    with store.read_store(Path("sparewise.duckdb")) as database:
        inputs = planning.read_inputs(database, "data", settings)
        (outcome,) = replaying.replay_given_lists(database, inputs, settings, [held])
    windows = [(asset, number) for asset in DUTIES for number in range(24)]
    expected = count_survivors(
        rows, lambda _, niin: held[niin], lambda a, day: (a, (END - day).days // 90), windows
    )
    assert (outcome.windows, outcome.survived) == (48, expected)


@pytest.mark.parametrize("options", [{}, {"stock": "aboard/stock.csv"}])
def test_a_run_on_undated_records_stores_one_replay_that_says_so(options):
    write_folder("aboard", stock=stock(PUMP=1))
    (replay,) = sparewise.run(plant(), **options).replays
    assert "no history to replay" in replay.verdict
    assert rows("SELECT replay_id, is_automatic FROM out.replays") == [(replay.replay_id, True)]
