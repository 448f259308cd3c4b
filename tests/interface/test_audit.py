"""`audit` as a user meets it: the radar, stock that cannot be judged, and its files."""

from pathlib import Path

import openpyxl
import pytest
from scipy.stats import poisson

import sparewise
from support.command_line import invoke, invoke_json
from support.folders import PUBLISHED_STOCK, write_folder
from support.pages import words


@pytest.mark.slow
def test_the_radar_with_the_papers_list_aboard(radar):
    audit = invoke_json("audit", "--stock", PUBLISHED_STOCK)
    assert (audit["total_now"], audit["total_held"], audit["value_freed"]) == (41, 24, 17)
    assert (audit["add"], audit["optimal"]) == ({}, True)
    assert (audit["probability_now"], audit["probability"]) == pytest.approx(
        (0.852428, 0.850284), abs=1e-6
    )
    rule = audit["item_rule"]
    assert (rule["total_spares"], round(rule["probability"], 6)) == (34, 0.707441)
    assert 0.95 < audit["matching_rule"]["protection"] < 0.99
    assert audit["matching_rule"]["probability"] >= audit["probability"]


@pytest.mark.parametrize(
    ("additions", "held", "probability", "protection", "rule_spares", "rule_probability"),
    [
        (1, 13, 0.851188, 0.95, 54, 0.814974),
        (2, 11, 0.856645, 0.99, 83, 0.984410),
        (3, 10, 0.852737, 0.9, 34, 0.707441),
    ],
)
def test_the_radar_with_additions_allowed(
    radar, additions, held, probability, protection, rule_spares, rule_probability
):
    audit = sparewise.audit(stock=PUBLISHED_STOCK, max_additions=additions, protection=protection)
    assert (audit.total_held, round(audit.probability, 6)) == (held, probability)
    assert (audit.total_added, audit.optimal) == (additions, True)
    rule = audit.item_rule
    assert (rule.total_spares, round(rule.probability, 6)) == (rule_spares, rule_probability)


@pytest.fixture
def storeroom():
    folder = write_folder(
        "plant",
        parts="""
            niin,quantity,unit_cost,min_spares,nomenclature
            PUMP,1,100,,=Pump
            SEAL,1,5,4,Seal
            NEW,1,70,,
            LAMP,1,1,,
            FAN,1,30,,
        """,
        impact="niin,part_impact,block_impact\nLAMP,minor,minor",
        failure_metrics="niin,mtbf_hours\nPUMP,2160\nSEAL,100000\nLAMP,50\nFAN,4320",
        stock="niin,on_hand\nPUMP,50\nSEAL,9\nNEW,3\nLAMP,20\nSTRAY,7",
    )
    sparewise.ingest(folder)


def test_what_cannot_be_judged_stays_aboard(storeroom):
    audit = sparewise.audit()
    assert (audit.add, audit.offload) == ({"FAN": 1}, {"PUMP": 47, "SEAL": 5})
    assert audit.probability == pytest.approx(poisson.cdf(3, 1) * poisson.cdf(1, 0.5))
    assert (audit.value_freed, audit.total_held) == (4700 + 25 - 30, 3 + 4 + 3 + 20 + 7 + 1)
    apart = {each.niin: (each.on_hand, each.reason) for each in audit.not_judged}
    assert {niin: held for niin, (held, _) in apart.items()} == {
        "LAMP": 20, "NEW": 3, "SEAL": 4, "STRAY": 7,
    }  # fmt: skip
    reasons = {
        "LAMP": "not modelled",
        "NEW": "no failure",
        "SEAL": "minimum",
        "STRAY": "parts list",
    }
    assert all(phrase in apart[niin][1] for niin, phrase in reasons.items())


@pytest.mark.slow
def test_the_page_and_workbook_give_each_line_its_reason(storeroom):
    assert "Add 1 spare and offload 52, which frees 4,695.00" in invoke("audit").stdout
    page = words("results/audit.html")
    assert "Its risk of running out falls from 39% to 9.02%" in page
    assert "Approved by" in page
    book = openpyxl.load_workbook("results/audit.xlsx")
    assert [row[:5] for row in book["Offload"].values][1] == ("PUMP", "=Pump", 50, 47, 3)
    assert book["Offload"]["B2"].data_type == "s"
    assert len(list(book["Not judged"].values)) == 5
    sparewise.spares()
    sparewise.report()
    assert "Spares that can come off 52" in words("results/report.html")


def test_nothing_comes_off_when_the_target_is_out_of_reach(storeroom):
    audit = invoke_json("audit", "--budget", 10, exit_code=3)
    assert (audit["add"], audit["offload"], audit["value_freed"]) == ({}, {}, 0)
    assert audit["probability"] == audit["probability_now"]


@pytest.mark.slow
def test_planned_use_is_not_taken_for_surplus():
    sparewise.ingest(Path(__file__).parents[1] / "cases" / "preventive-demand")
    Path("aboard.csv").write_text("niin,on_hand\nFILT-1,30")
    assert sparewise.audit(stock="aboard.csv").offload == {}
    audit = sparewise.audit(stock="aboard.csv", planned=True)
    assert audit.total_held == sparewise.spares(planned=True).total_spares == 4
    replays = {each.stock: (each.survived, each.windows) for each in audit.replays}
    assert replays == dict.fromkeys(("aboard", "audited", "item_rule", "matching_rule"), (8, 8))


@pytest.fixture
def two_systems():
    """Both are observed in four 90-day windows. Each drew a seal in the last of them."""
    folder = write_folder(
        parts="system,niin,quantity\nPUMPS,SEAL,1\nFANS,SEAL,1",
        assets="""
            system,asset,observed_from,observed_to
            FANS,S1,2023-01-01,2023-12-31
            PUMPS,S1,2022-01-01,2024-02-15
        """,
        events="""
            system,asset,niin,date,action
            FANS,S1,SEAL,2023-12-01,failure
            PUMPS,S1,SEAL,2023-12-20,failure
            PUMPS,S1,SEAL,2023-03-01,failure
        """,
    )
    sparewise.ingest(folder)


@pytest.mark.slow
def test_a_whole_ships_past_draws_add_up(two_systems):
    Path("aboard.csv").write_text("niin,on_hand\nSEAL,1")
    aboard = sparewise.audit(stock="aboard.csv", together=True).replays[0]
    assert (aboard.stock, aboard.survived, aboard.windows) == ("aboard", 3, 4)


def test_an_offload_that_another_system_may_need_is_named(two_systems):
    Path("aboard.csv").write_text("niin,on_hand\nSEAL,30")
    with pytest.raises(sparewise.NoticeError) as refusal:
        sparewise.audit(stock="aboard.csv", system="FANS", strict=True)
    assert any("also serve PUMPS" in notice.text for notice in refusal.value.notices)
