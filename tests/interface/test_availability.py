"""`availability` for one ship, from tables to results, rows and the page."""

import math
from pathlib import Path

import pytest

import sparewise
from sparewise import availability
from support.command_line import invoke, invoke_json
from support.folders import PUBLISHED_STOCK, ROOT, write_folder


def test_the_radars_reference_values(radar):
    plan = invoke_json("availability", "--lead-time-days", 60, "--target", 0.95)
    assert plan["without_spares"]["supply_availability"] == pytest.approx(0.656964, abs=5e-7)
    assert plan["supply_availability"] == pytest.approx(0.953892, abs=5e-7)
    assert (plan["total_spares"], plan["total_cost"], plan["optimal"]) == (16, None, True)
    assert plan["curve"][16]["supply_availability"] == pytest.approx(0.953892, abs=5e-7)
    assert "no repair time" in plan["warnings"][0]
    published = availability(lead_time_days=60, stock=PUBLISHED_STOCK)
    assert published.supply_availability == pytest.approx(0.899601, abs=5e-7)
    rows = sparewise.query(
        """SELECT availability_id, total_spares, sum(spares) AS listed, len(file_ids) AS files
        FROM out.availability JOIN out.availability_niins USING (availability_id)
        GROUP BY ALL ORDER BY ALL"""
    )
    assert [tuple(row.values()) for row in rows] == [(1, 16, 16, 4), (2, 0, 0, 4)]


def test_the_joint_list_lasts_as_endurance_says():
    sparewise.ingest(ROOT / "sample_data" / "resupply")
    joint = availability(target=0.95, with_endurance=True, days=180, out="joint")
    assert joint.supply_availability >= 0.95
    assert joint.total_cost > availability(target=0.95).total_cost
    rows = "\n".join(f"{niin},{count}" for niin, count in joint.spares.items())
    stock = write_folder(stock=f"niin,on_hand\n{rows}") / "stock.csv"
    lasting = sparewise.endurance(stock=stock, days=180).probability
    assert joint.endurance_probability == pytest.approx(lasting)
    assert lasting >= 0.85
    assert "180 days without resupply" in Path("joint/availability.html").read_text("utf-8")


@pytest.fixture(scope="module")
def _plant(tmp_path_factory):
    folder = write_folder(
        tmp_path_factory.mktemp("plant"),
        parts="""
            niin,quantity,nomenclature,unit_cost,lead_time_days,repair_hours
            PUMP,1,<b>Pump</b>,100,50,10
            SEAL,2,Seal,5,,""",
        failure_metrics="niin,mtbf_hours\nPUMP,2400\nSEAL,9600",
    )
    sparewise.ingest(folder, db=folder / "plant.duckdb")
    return folder / "plant.duckdb"


@pytest.fixture
def plant(_plant, monkeypatch):
    monkeypatch.setenv("SPAREWISE_DB", str(_plant))


def test_flags_fill_only_blanks_and_say_so(plant):
    result = availability(lead_time_days=20)
    assert result.supply_availability == pytest.approx(math.exp(-0.5 - 0.1))
    assert result.availability == pytest.approx(math.exp(-0.6) / (1 + 10 / 1600))
    assert result.expected_backorders == pytest.approx(0.6)
    assert [(n.niin, n.repair_source) for n in result.niins] == [
        ("PUMP", "parts"),
        ("SEAL", "typical"),
    ]
    warnings = "\n".join(result.warnings)
    assert (
        "--lead-time-days only fills blanks, so it was not used for these NIINs: PUMP" in warnings
    )
    assert "others' mean of 10.0 hours: SEAL" in warnings
    page = result.files[0].read_text("utf-8")
    assert "&lt;b&gt;Pump" in page
    assert "<b>Pump" not in page


def test_a_missing_lead_time_is_refused_by_name(plant):
    result = invoke("availability")
    assert result.exit_code == 1
    assert "have no lead time: SEAL" in result.stderr


@pytest.mark.parametrize(
    ("flags", "best", "reason"),
    [
        (
            ["--max-spares", "PUMP=1"],
            1.5 * math.exp(-0.5),
            "PUMP. Raise their max_spares, or lower --target",
        ),
        (["--max-cost", 7], 1.1 * math.exp(-0.6), "caps on cost"),
        (["--max-cost", 7, "--min-spares", "PUMP=1"], math.exp(-0.6), "min_spares alone"),
        (
            ["--max-spares", "PUMP=2", "--with-endurance", "--days", 400],
            1.625 * math.exp(-0.5),
            "PUMP. Raise their max_spares, or lower --days",
        ),
    ],
)
def test_an_unreachable_target_exits_3_with_the_best_possible(plant, flags, best, reason):
    plan = invoke_json(
        "availability", "--lead-time-days", 20, "--target", 0.95, *flags, exit_code=3
    )
    assert (plan["feasible"], plan["spares"]) == (False, {})
    assert plan["best_probability"] == pytest.approx(best)
    assert reason in plan["reason"]


def test_a_budget_buys_the_highest_availability(plant):
    result = invoke("availability", "--lead-time-days", 20, "--budget", 109)
    assert result.exit_code == 0
    assert "Add 2 spares of 2 NIINs, at a cost of 105.00" in result.stdout
    assert f"supply availability is {1.5 * 1.1 * math.exp(-0.6):.1%}" in result.stdout


def test_a_budget_too_small_for_the_endurance_target_is_unreachable(plant):
    result = invoke("availability", "--lead-time-days", 20, "--budget", 9, "--with-endurance")
    assert result.exit_code == 3
    assert "No list meets every limit" in result.stdout
    assert "The budget is too small. Raise it, or lower --days" in result.stdout


@pytest.mark.parametrize(
    "flags",
    [
        ["--days", 30],
        ["--with-endurance"],
        ["--max-cost", 5],
        ["--target", 95],
        ["--life", "weibull"],
    ],
)
def test_a_flag_that_would_do_nothing_is_wrong_usage(plant, flags):
    assert invoke("availability", "--lead-time-days", 20, *flags).exit_code == 2


@pytest.mark.slow
def test_choices_are_exact_unless_a_niin_is_shared_and_plan_defaults_apply():
    blocks = ["TOP,,1", "LEFT,TOP,", "RIGHT,TOP,"]
    parts = ["LEFT,A,1", "RIGHT,B,1"]
    rates = ["A,2400", "B,1200", "C,4800"]

    def both(header, rows):
        return "\n".join(
            [f"system,{header}", *(f"{s},{r}" for s in ("APART", "SHARED") for r in rows)]
        )

    sparewise.ingest(
        write_folder(
            rbd=both("block_id,parent_id,children_required", blocks),
            parts=both("block_id,niin,quantity", parts) + "\nSHARED,LEFT,C,1\nSHARED,RIGHT,C,1",
            failure_metrics=both("niin,mtbf_hours", rates),
            toml="[plan]\nlead_time_days = 10\nships = 3\ncannibalize = false\nverify = true\n"
            "repair_hours = 2",
        )
    )
    either = 1 - math.expm1(-0.1) * math.expm1(-0.2)
    apart, shared = availability(system="APART"), availability(system="SHARED", target=0.95)
    assert (apart.method, apart.supply_availability) == ("exact", pytest.approx(either**3))
    assert shared.without_spares.supply_availability == pytest.approx(either**3 * math.exp(-0.3))
    assert (shared.method, shared.optimal) == ("lower_bound", False)
    assert shared.spares == {"A": 1, "C": 1}
    assert shared.warnings[0].endswith(": C.")
    joint = availability(system="APART", target=0.9999, budget=1, with_endurance=True, days=1)
    for said in ("cannibalize = false", "verify = true", "target of 0.9999 is not reached"):
        assert said in "\n".join(joint.warnings)
    assert {each.repair_hours for each in apart.niins} == {2}
    assert "verify" not in "\n".join(apart.warnings)


def test_logged_downtime_counts_each_hour_once():
    sparewise.ingest(
        write_folder(
            rbd="block_id,parent_id,installed,required\nTOP,,1,1\nPAIR,TOP,2,1",
            parts="block_id,niin,quantity,repair_hours\n"
            + "\n".join(f"TOP,{niin},2," for niin in "ABCDE")
            + "\nPAIR,FAN,1,\nTOP,GIVEN,1,1.5",
            assets="asset,observed_from,observed_to\nX,2020-01-01,2021-01-01\nY,2020-01-01,2021-01-01",
            events="""
                asset,niin,date,action,quantity,severity,downtime_hours,job_id
                X,A,2020-02-01 00:00,failure,2,critical,12,J1
                X,B,2020-02-03 00:00,failure,1,critical,12,J1
                X,FAN,2020-02-01 00:00,failure,1,critical,,J1
                X,C,2020-03-01 00:00,failure,1,critical,10,
                X,C,2020-03-01 02:00,failure,1,critical,2,
                X,C,2020-03-01 08:00,failure,1,critical,7,
                Y,C,2020-03-01 00:00,failure,1,critical,9,J1
                Y,C,2020-04-01 00:00,failure,1,critical,,
                Y,C,2020-05-01 00:00,failure,1,noncritical,500,
                Y,C,2020-06-01 00:00,preventive,1,critical,500,
                Y,C,2020-12-01 00:00,failure,1,critical,500,
                Y,D,2020-07-01 00:00,failure,1,critical,800,
                Y,GIVEN,2020-10-01 00:00,failure,1,critical,99,""",
            failure_metrics="niin,mtbf_hours\n"
            + "\n".join(f"{niin},9000" for niin in [*"ABCDE", "FAN", "GIVEN"]),
        )
    )
    result = availability(lead_time_days=30, repair_hours=3, as_of="2020-11-01")
    assert {n.niin: (n.repair_hours, n.repair_source) for n in result.niins} == {
        "A": (4, "events"),  # One job of 12 hours for three parts that stop the system.
        "B": (4, "events"),
        "FAN": (12, "events"),
        "C": (6, "events"),  # Three overlapping jobs span 15 hours, and a fourth takes 9.
        "D": (800, "events"),
        "E": (3, "flag"),
        "GIVEN": (1.5, "parts"),
    }
    assert "likely includes a wait: D." in "\n".join(result.warnings)
