"""`--together`, against sums worked out here and a simulation that shares no code with it."""

import itertools
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import nbinom, poisson

import sparewise
from support.folders import write_folder
from support.pages import words

HOURS = 2160


@pytest.fixture(autouse=True)
def _systems(_isolated):
    """These tests have stores of their own."""


def ship(**tables):
    given = {
        "parts": """
            system,niin,quantity,unit_cost
            PUMPS,SEAL,2,10
            PUMPS,MOTOR,1,70
            FANS,SEAL,1,10
            FANS,BELT,1,4
        """,
        "failure_metrics": """
            system,niin,mtbf_hours
            PUMPS,SEAL,4320
            PUMPS,MOTOR,8640
            FANS,SEAL,1080
            FANS,BELT,2160
        """,
    }
    return write_folder("ship", **given | tables)


def cheapest(means, costs, target):
    lists = np.array(list(itertools.product(range(12), repeat=len(means))))
    lasting = lists[poisson.cdf(lists, means).prod(axis=1) >= target]
    return (lasting @ costs).min()


@pytest.mark.slow
def test_a_common_parts_demands_add_up_on_one_shelf():
    run = sparewise.run(ship(), together=True, verify=True)
    (plan,) = run.systems
    belts, motors, seals = (
        poisson.cdf(plan.spares[niin], mean)
        for niin, mean in (("BELT", 1), ("MOTOR", 0.25), ("SEAL", 3))
    )
    assert (plan.total_cost, plan.optimal) == (cheapest([1, 0.25, 3], [4, 70, 10], 0.85), True)
    assert (plan.probability, plan.method) == (pytest.approx(belts * motors * seals), "exact")
    assert plan.verification.agrees
    own = {each.system: each.probability for each in plan.together.systems}
    assert own == pytest.approx({"FANS": belts * seals, "PUMPS": motors * seals})
    apart = cheapest([1, 2], [4, 10], 0.85**0.5) + cheapest([0.25, 1], [70, 10], 0.85**0.5)
    assert plan.together.saving == apart - plan.total_cost > 0
    assert [notice.code for notice in plan.notices] == ["given_mtbfs"]
    assert "than a list for each system" in words("results/report.html")
    assert sparewise.spares(together=True, verify=True).plan_id == plan.plan_id
    assert sparewise.query("SELECT data_has_changed FROM plan_history") == [
        {"data_has_changed": False}
    ]


@pytest.mark.slow
def test_the_systems_share_the_stock_and_the_budget():
    folder = ship(stock="system,niin,on_hand\nPUMPS,SEAL,2\nFANS,SEAL,3\nPUMPS,BELT,9")
    sparewise.ingest(folder)
    plan = sparewise.spares(together=True, budget=70)
    assert plan.without_spares.probability == pytest.approx(
        poisson.cdf([5, 9, 0], [3, 1, 0.25]).prod()
    )
    assert plan.spares == {"MOTOR": 1}
    assert [notice.code for notice in plan.notices] == ["given_mtbfs"]
    Path("aboard.csv").write_text("niin,on_hand\nSEAL,20\nBELT,9\nMOTOR,4")
    audit = sparewise.audit(together=True, stock="aboard.csv")
    assert (audit.total_now, audit.modelled_total) == (
        33,
        cheapest([1, 0.25, 3], [4, 70, 10], 0.85),
    )

    held = {line.niin: line.held for line in audit.lines}
    belts, motors, seals = poisson.cdf([held[n] for n in ("BELT", "MOTOR", "SEAL")], [1, 0.25, 3])
    assert audit.system_probabilities == pytest.approx(
        {"FANS": belts * seals, "PUMPS": motors * seals}
    )
    assert "Own chance" in words("results/audit.html")

    (folder / "stock.csv").write_text("system,niin,on_hand\nPUMPS,SEAL,1\nFANS,SEAL,3")
    sparewise.ingest(folder)
    assert "data_changed" in {notice.code for notice in sparewise.report().notices}


@pytest.mark.slow
def test_uncertain_rates_of_a_common_part_come_close_to_their_exact_sum():
    counts = """
        system,niin,energized_hours,critical_failures
        PUMPS,SEAL,30000,2
        FANS,SEAL,9000,7
    """
    parts = "system,niin,quantity\nPUMPS,SEAL,2\nFANS,SEAL,1"
    sparewise.ingest(ship(parts=parts, failure_metrics=counts))
    plan = sparewise.spares(together=True)
    chances = [1.0]
    for rate in sparewise.fit().rates:
        mean = rate.predictive_rate_per_hour * HOURS * (2 if rate.system == "PUMPS" else 1)
        shape = rate.predictive_shape
        chances = np.convolve(chances, nbinom.pmf(range(50), shape, shape / (shape + mean)))
    assert plan.probability == pytest.approx(chances[: plan.total_spares + 1].sum(), abs=2e-4)
    assert "common_parts_approximate" in {notice.code for notice in plan.notices}
    assert plan.method == "approximate"


@pytest.mark.slow
def test_sets_and_redundancy_agree_with_a_simulation_of_each_system():
    days = [date(2020, 1, 1) + timedelta(day) for day in range(20, 1000, 100)]
    log = [f"PUMPS,S1,SEAL,{day},failure,2" for day in days]
    folder = ship(
        rbd="system,block_id,parent_id,installed,required\nFANS,TOP,,1,1\nFANS,PAIR,TOP,2,1",
        parts="system,block_id,niin,quantity\nPUMPS,,SEAL,2\nFANS,TOP,SEAL,1\nFANS,PAIR,BELT,1",
        failure_metrics="system,niin,mtbf_hours\nFANS,SEAL,1080\nFANS,BELT,2160",
        assets="system,asset,observed_from,observed_to\nPUMPS,S1,2020-01-01,2022-09-27",
        events="\n".join(["system,asset,niin,date,action,quantity", *log]),
    )
    sparewise.ingest(folder)
    plan = sparewise.spares(together=True, rates="point", verify=True)
    rng, runs = np.random.default_rng(1), 200_000
    seals = 2 * rng.poisson(0.9, runs) + rng.poisson(2, runs)
    both_running = rng.gamma(plan.spares["BELT"] + 1, HOURS / 2, runs)
    belts_last = both_running + rng.exponential(HOURS, runs) > HOURS
    lasted = (belts_last & (seals <= plan.spares["SEAL"])).mean()
    assert plan.probability == pytest.approx(lasted, abs=0.003)
    assert plan.verification.agrees


def test_one_system_cannot_be_named_too():
    sparewise.ingest(ship())
    with pytest.raises(sparewise.UsageError, match="--together"):
        sparewise.spares(together=True, system="FANS")
