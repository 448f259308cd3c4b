"""Every kind of result reads back as it was given, and a plan's notices follow the store."""

import gzip
import shutil
from dataclasses import dataclass, replace
from pathlib import Path

import pytest

import sparewise
from sparewise.pipelines import availability, fitting, missions, planning, store
from support.folders import ROOT, write_folder

DB = Path("sparewise.duckdb")
SAMPLES = ROOT / "sample_data"
TABLES = [
    planning.ENDURANCES,
    planning.PLANS,
    availability.AVAILABILITIES,
    availability.ECHELONS,
    missions.MISSIONS,
    missions.EFFECTIVENESS,
]


def codes(result):
    return {notice.code for notice in result.notices}


@pytest.mark.slow
def test_each_kind_of_result_reads_back_whole_with_its_provenance():
    sparewise.ingest(SAMPLES / "resupply")
    made = [
        sparewise.endurance(),
        sparewise.spares(),
        sparewise.availability(target=0.95),
        sparewise.availability(echelons=SAMPLES / "resupply" / "squadron.toml", target=0.9),
        sparewise.mission(SAMPLES / "mission" / "lean.toml", SAMPLES / "mission" / "leased.toml"),
        sparewise.effectiveness(SAMPLES / "effectiveness" / "battery.toml", missions=1000),
    ]
    with store.read_store(DB) as database:
        in_force = database.column("store/file_ids", system="CHILLER")
        for table, result in zip(TABLES, made, strict=True):
            unwritten = replace(result, files=()) if hasattr(result, "files") else result
            assert table.read(database, 1) == unwritten
            row = table.row(database, 1)
            assert row["product_version"] == store.PRODUCT_VERSION
            assert row["file_ids"] == (in_force if hasattr(result, "system") else [])


def test_format_1s_results_read_back_with_their_warnings_as_notices():
    fixture = ROOT / "tests" / "pipelines" / "store" / "formats" / "format-1.gz"
    DB.write_bytes(gzip.decompress(fixture.read_bytes()))
    (stored,) = sparewise.query("SELECT total_spares, warnings::VARCHAR[] AS texts FROM out.plans")
    with store.read_store(DB) as database:
        results = [table.read(database, 1) for table in TABLES]
        backtest = fitting.BACKTESTS.read(database, 1)
    assert (backtest.settings["split"], backtest.settings["demand"]) == ("2024-01-15", "single")
    plan = results[1]
    assert list(plan.warnings) == stored["texts"] != []
    assert codes(plan) == {"earlier_warning"}
    for listed in results[1:4]:
        assert sum(listed.spares.values()) == listed.total_spares > 0


def test_a_field_without_a_column_is_refused(radar):
    @dataclass(frozen=True, kw_only=True)
    class Wider(planning.EnduranceResult):
        added_later: int = 0

    result = sparewise.endurance()
    wider = Wider(**{name: value for name, value in vars(result).items() if name != "warnings"})
    with pytest.raises(RuntimeError, match="added_later"), store.edit_store(DB) as database:
        planning.ENDURANCES.save(database, wider, [])


@pytest.mark.slow
def test_a_backtest_reaches_a_reused_plan_until_it_is_resolved():
    days = [f"2023-{month:02}-01" for month in range(1, 13)]
    days += [f"2024-01-{day:02}" for day in range(2, 29)]
    folder = write_folder(
        Path("plant"),
        parts="niin,quantity,lead_time_days\nPUMP,1,10",
        assets="asset,observed_from,observed_to\nA,2023-01-01,2024-01-31",
        events="asset,niin,date,action\n" + "\n".join(f"A,PUMP,{day},failure" for day in days),
    )
    sparewise.ingest(folder)
    plan = sparewise.spares()
    backtest = sparewise.backtest(split="2024-01-01")
    assert backtest.passed is False
    with store.read_store(DB) as database:
        assert fitting.BACKTESTS.read(database, 1) == backtest
        assert fitting.BACKTESTS.row(database, 1)["product_version"] == store.PRODUCT_VERSION
    again = sparewise.spares()
    assert again.plan_id == plan.plan_id
    (failed,) = codes(again) - codes(plan)
    for result in (sparewise.endurance(), sparewise.availability(), sparewise.explain("PUMP")):
        assert failed in codes(result)

    later = sparewise.spares(days=30)
    assert sparewise.backtest(split="2023-07-01", until="2023-12-31").passed is not False
    assert failed in codes(later) - codes(sparewise.spares(days=30))


@pytest.mark.slow
def test_a_plan_says_when_its_data_has_changed():
    folder = Path(shutil.copytree(SAMPLES / "radar", "radar"))
    sparewise.ingest(folder)
    plan = sparewise.spares()
    assert {notice.effect for notice in plan.notices} == {"none"}
    (folder / "stock.csv").write_text(f"niin,on_hand\n{plan.lines[0].niin},1")
    sparewise.ingest(folder)
    with store.read_store(DB) as database:
        stale = planning.read_plan(database, plan.plan_id)
    assert codes(stale) - codes(plan) == {"data_changed"}


def test_a_plans_endurance_results_keep_all_its_settings(radar):
    plan = sparewise.spares(budget=5)
    assert plan.without_spares.settings == plan.with_spares.settings == plan.settings
    assert plan.with_spares.settings["budget"] == 5
