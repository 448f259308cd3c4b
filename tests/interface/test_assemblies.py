"""Carrying the assembly or its parts, from the input files to the results."""

import math
import re
from pathlib import Path

import pytest

import sparewise
from sparewise.schemas import InputError
from support.folders import ROOT
from support.indentures import CARDS, cases, two_cards
from support.pages import words
from support.stores import codes, stock

SAMPLE = ROOT / "sample_data" / "assemblies"
SEALED = (
    "niin,quantity,parent_niin,unit_cost,smr\nBOX,1,,500,\nA,1,BOX,300,PAOZZ\nB,1,BOX,400,PADZZ"
)


@pytest.mark.slow
def test_the_reference_family_and_why():
    sparewise.run(two_cards(), probability=0.95)
    plan = sparewise.spares(probability=0.95)
    assert (plan.spares, plan.total_cost, plan.optimal) == ({"A": 2, "B": 1, "BOX": 1}, 1500, True)
    assert plan.probability == pytest.approx(0.962249, abs=5e-7)
    box = plan.families[0]
    assert (box.total, box.assembly_only_total, box.parts_only_total) == (1500, 2000, 1700)
    report = words(next(Path("results").rglob("report.html")))
    assert "Parts alone would take about 1,700" in report
    # The family carries all the risk that remains, and its cards none of their own.
    assert re.search(r"Spares aboard BOX 100\.0% 3\.8% 1\sof\s1 1 Spending", report)
    assert sparewise.explain("B").families == plan.families
    Path("aboard.csv").write_text(stock(BOX=3) + "\n")
    lasting = sparewise.endurance(stock="aboard.csv")
    assert lasting.probability == pytest.approx(0.934358, abs=5e-7)
    # The fourth failure of either card ends it.
    assert next(n for n in lasting.niins if n.niin == "BOX").mean_days == pytest.approx(240)


def test_a_sealed_part_takes_its_assembly_in_a_plan_and_in_an_audit():
    sparewise.ingest(two_cards(parts=SEALED, stock=stock(B=9, BOX=9)))
    audit = sparewise.audit(probability=0.95)
    assert (audit.offload, audit.optimal) == ({"B": 9, "BOX": 5}, True)
    assert "cannot change" in next(line.reason for line in audit.lines if line.niin == "B")
    assert audit.item_rule.spares == {"A": 2, "BOX": 1}
    assert "sealed_stock" in codes(audit)
    Path("none.csv").write_text(stock(B=9) + "\n")
    plan = sparewise.spares(probability=0.95, stock="none.csv", verify=True)
    assert (plan.spares, plan.verification.agrees) == ({"A": 2, "BOX": 2}, True)
    assert plan.families[0].parts_only_total is None


@pytest.mark.slow
def test_systems_together_share_a_family():
    for system in "XY":
        sparewise.ingest(two_cards(system, stock=stock(BOX=1)), system=system)
    plan = sparewise.spares(together=True, budget=0)
    assert plan.probability == pytest.approx(math.exp(-3) * (1 + 3 + 4.5))


@pytest.mark.slow
def test_a_replay_passes_a_parts_shortfall_to_its_assembly():
    days = ["2020-02-01", "2020-06-01", "2021-01-05", "2021-01-09", "2021-05-01"]
    days += ["2021-07-10", "2021-07-20", "2021-07-30"]
    folder = two_cards(
        mtbf="niin,mtbf_hours\nB,1e9",
        assets="asset,observed_from,observed_to\nS,2020-01-01,2021-10-01",
        events="\n".join(["asset,niin,date,action", *(f"S,A,{day},failure" for day in days)]),
        stock=stock(A=1, BOX=1),
    )
    sparewise.ingest(folder)
    replay = sparewise.replay(split="2021-01-01", budget=0)
    assert (replay.windows, replay.survived) == (3, 2)


@pytest.mark.slow
def test_a_family_stays_exact_beside_a_simulated_section_and_is_taken_apart_inside_one():
    rbd = "block_id,parent_id,installed,required\nTOP,,1,\nPAIR,TOP,2,1"
    mtbf = "niin,mtbf_hours\nA,2160\nB,4320\nFAN,9000\nBELT,9000"

    def plan(parts, block):
        header, box, *cards = parts.split("\n")
        blanks = "," * (header.count(",") - 2)
        lines = [f"block_id,{header}", f"{block},{box}", *(f",{card}" for card in cards)]
        lines += [f"PAIR,{niin},1,,90{blanks[1:]}" for niin in ("FAN", "BELT")]
        sparewise.ingest(two_cards(rbd=rbd, parts="\n".join(lines), mtbf=mtbf))
        return sparewise.spares(cannibalize=False, probability=0.93, verify=True, replications=9000)

    beside = plan(CARDS, "TOP")
    assert (beside.method, beside.verification.agrees) == ("simulated", True)
    assert [line.spares for line in beside.families] == [1, 2, 1]
    assert all(line.probability_lost > 0 for line in beside.lines)
    inside = plan(CARDS, "PAIR")
    assert ("family_taken_apart" in codes(inside), inside.families) == (True, ())
    with pytest.raises(InputError, match="The crew cannot change B"):
        plan(SEALED, "PAIR")


@pytest.mark.slow
@pytest.mark.parametrize("name", cases.DEPLOYMENTS)
def test_against_a_simulation_of_single_units(name, tmp_path):
    result, simulated = cases.deployment(name, tmp_path, runs=10_000)
    error, noise = result.probability - simulated.mean, 4 * simulated.standard_error
    is_bound = "shared" in name
    assert result.method == ("lower_bound" if is_bound else "exact")
    assert ("family_lower_bound" in codes(result)) == is_bound
    assert -(0.1 if is_bound else noise) < error < noise


@pytest.mark.slow
def test_the_label_of_a_redundant_family_is_that_of_the_list_in_hand():
    cards = [f"C{number}" for number in range(4)]
    parts = ["block_id,niin,quantity,parent_niin,unit_cost", "SIX,BOX,1,,5000"]
    folder = two_cards(
        rbd="block_id,parent_id,installed,required\nSIX,,6,2",
        parts="\n".join([*parts, *(f",{card},1,BOX,300" for card in cards)]),
        mtbf="\n".join(["niin,mtbf_hours", *(f"{card},9000" for card in cards)]),
        stock=stock(BOX=60),
    )
    sparewise.ingest(folder)
    overstocked = sparewise.endurance()
    assert (overstocked.method, "family_lower_bound" in codes(overstocked)) == ("lower_bound", True)
    audit = sparewise.audit(probability=0.9, max_additions=0, verify=True)
    assert (audit.method, "family_lower_bound" in codes(audit)) == ("exact", False)
    assert audit.verification.agrees


@pytest.mark.slow
@pytest.mark.parametrize(("units", "method"), [(1, "exact"), (2, "lower_bound")])
def test_bursts_in_a_sub_assembly_are_exact_unless_jobs_take_several_units(units, method):
    months = [
        "2015-02",
        "2015-11",
        "2017-03",
        "2017-08",
        "2019-05",
        "2020-10",
        "2021-04",
        "2022-09",
    ]
    log = [f"S,A,{month}-0{day},failure,{units}" for month in months for day in range(1, 8)]
    log += [f"S,B,{year}-06-15,failure,4" for year in range(2015, 2023)]
    folder = two_cards(
        parts="niin,quantity,parent_niin,unit_cost\nBOX,1,,900\nSUB,2,BOX,600\nA,2,SUB,9\nB,2,SUB,9",
        mtbf="niin,mtbf_hours\nBOX,1e6",
        assets="asset,observed_from,observed_to\nS,2015-01-01,2023-01-01",
        events="\n".join(["asset,niin,date,action,quantity", *log]),
        stock=stock(A=4, B=0, SUB=1, BOX=2),
    )
    sparewise.ingest(folder)
    result = sparewise.endurance(verify=True, replications=40_000)
    assert result.method == method
    check = result.verification
    assert check.probability == pytest.approx(result.probability, abs=4 * check.standard_error)


@pytest.mark.slow
def test_the_sample_carries_an_assembly_parts_and_both():
    (plan,) = sparewise.run(SAMPLE, probability=0.95).systems
    assert plan.optimal
    assert {"RX-200", "AMP-110", "FAN-112", "SEAL-310"} <= plan.spares.keys()
    assert not {"FET-111", "TX-100", "PUMP-300"} & plan.spares.keys()
    assert "failure_of_its_part" in codes(plan)
    group = sparewise.spares(ships=3, verify=True, replications=4000)
    assert (group.method, group.optimal, group.verification.agrees) == ("lower_bound", False, True)
    assert "family_lower_bound" in codes(group)
    flotilla = sparewise.availability(echelons=SAMPLE / "flotilla.toml", target=0.95)
    lots = {site.niin: site.order_quantity for site in flotilla.stock if site.base is None}
    assert (flotilla.supply_availability >= 0.95, lots["SEAL-310"]) == (True, 12)
