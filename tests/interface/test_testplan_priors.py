"""A NIIN's or a system's records as the prior."""

import numpy as np
import pytest
from pytest import approx

import sparewise
from sparewise import testplan
from support.command_line import invoke, invoke_json

TABLES = {
    "rbd": """system,block_id,parent_id,installed,required
PLANT,TOP,,1,1
PLANT,TRAIN,TOP,2,1
PLANT,FANS,TRAIN,3,2
""",
    "parts": """system,block_id,niin,quantity
PLANT,TOP,CONTROL,1
PLANT,TRAIN,PUMP,2
PLANT,FANS,FAN,1
PLANT,TOP,VALVE,1
GAPPY,,SEAL,1
GAPPY,,UNSEEN,1
""",
    "failure_metrics": """\
system,niin,energized_hours,critical_failures,noncritical_failures,mtbf_hours
PLANT,CONTROL,10000,2,50,
PLANT,PUMP,40000,8,0,
PLANT,FAN,60000,24,0,
PLANT,VALVE,,,,20000
GAPPY,SEAL,1000,1,0,
""",
}


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plant")
    for name, text in TABLES.items():
        (folder / f"{name}.csv").write_text(text)
    store = tmp_path_factory.mktemp("store") / "plant.duckdb"
    sparewise.ingest(folder, db=store)
    return store


def test_a_niins_critical_failures_count_as_an_earlier_test(db):
    flags = ["testplan", "hours", "--mtbf", 4000, "--prior-weight", 0.5]
    stored = invoke_json(*flags, "--prior-niin", "control", "--db", db, "--system", "plant")
    typed = invoke_json(*flags, "--prior-hours", 10_000, "--prior-failures", 2)
    assert stored["table"] == typed["table"]
    assert (stored["prior"]["source"], stored["prior"]["hours"]) == ("niin", 5000)


def test_a_systems_prior_discounts_redundant_failures(db):
    result = testplan.hours(mtbf=500, prior_system=True, db=db, system="PLANT")
    # It takes 2 of the 4 pumps to stop the plant, and 4 of the 6 fans.
    rate = 2e-4 + 4 * 2e-4 / 2 + 6 * 4e-4 / 4 + 1 / 20_000
    assert (result.prior.hours, result.prior.failures) == approx((10_000, 10_000 * rate))
    assert "CONTROL, sets the hours" in result.prior.basis
    assert result.warnings[0].endswith("FAN, PUMP.")
    assert result.warnings[1].endswith("VALVE.")


def test_a_systems_prior_never_flatters_the_simulated_plant(db):
    random, runs = np.random.default_rng(7), 20_000
    pumps = random.exponential(1 / 2e-4, (runs, 2, 2)).min(axis=2)
    fans = np.sort(random.exponential(1 / 4e-4, (runs, 2, 3)), axis=2)[:, :, 1]
    in_series = random.exponential(1 / (2e-4 + 1 / 20_000), runs)
    true_mtbcf = np.minimum(np.minimum(pumps, fans).max(axis=1), in_series).mean()
    prior = testplan.hours(mtbf=500, prior_system=True, db=db, system="PLANT").prior
    assert 0.4 * true_mtbcf < prior.hours / prior.failures < true_mtbcf


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--system PLANT --prior-niin PUMPS", "Did you mean 'PUMP'"),
        ("--system PLANT --prior-niin VALVE", "no operating hours"),
        ("--system GAPPY --prior-system", "have none: UNSEEN"),
        ("--prior-system", "several systems"),
    ],
)
def test_records_that_cannot_serve_exit_1(db, flags, message):
    result = invoke("testplan", "hours", "--mtbf", 100, "--db", db, *flags.split())
    assert result.exit_code == 1
    assert message in result.stderr


def test_given_mtbfs_alone_are_no_evidence(radar):
    with pytest.raises(sparewise.InputError, match="no operating hours"):
        testplan.hours(mtbf=100, prior_system=True)
