"""`availability --echelons`, from the file to the split."""

import math
from pathlib import Path

import pytest

import sparewise
from sparewise import availability
from support.command_line import invoke, invoke_json
from support.folders import ROOT

SAMPLE = ROOT / "sample_data" / "resupply"
BASE = '[[base]]\nname = "Ship"\nshipping_days = 10\n'
PART = '[[part]]\nniin = "A"\nturnaround_days = 20\n'


def network(text):
    Path("network.toml").write_text(text, encoding="utf-8")
    return "network.toml"


def test_the_reference_table_needs_no_records():
    result = invoke_json("availability", "--echelons", SAMPLE / "five_bases.toml", "--budget", 6)
    curve = result["curve"][:9]
    assert [point["depot_spares"] for point in curve] == [0, 1, 2, 3, 3, 2, 1, 2, 3]
    expected = [3.5088, 2.6043, 1.9240, 1.5072, 1.2511, 0.9862, 0.6058, 0.3610, 0.2266]
    assert [point["expected_backorders"] for point in curve] == pytest.approx(expected, abs=5e-5)
    assert (result["spares"], result["optimal"], result["warnings"]) == ({"LRU": 6}, True, [])
    rows = sparewise.query("SELECT base, spares FROM out.echelon_stock ORDER BY base NULLS FIRST")
    assert [row["spares"] for row in rows] == [1] * 6
    assert "Base 5" in Path("results/availability.html").read_text("utf-8")


@pytest.mark.slow
def test_demands_from_the_store():
    sparewise.ingest(SAMPLE)
    # One ship whose depot is empty and next door is the model of one ship.
    file = network("all_niins = true\n" + BASE.replace("10", "0"))
    alone, through_depot = availability(), availability(echelons=file)
    for figure in ("supply_availability", "availability", "expected_backorders"):
        assert getattr(through_depot, figure) == pytest.approx(getattr(alone, figure))

    squadron = availability(echelons=SAMPLE / "squadron.toml", target=0.95)
    product = math.prod(base.supply_availability for base in squadron.bases)
    assert 0.95 <= squadron.supply_availability == pytest.approx(product ** (1 / 5))
    assert sum(site.spares for site in squadron.stock) == squadron.total_spares
    assert squadron.total_cost <= min(
        p.total for p in squadron.curve if p.supply_availability >= 0.95
    )
    with pytest.raises(sparewise.InputError, match="Did you mean 'CH-401'"):
        availability(echelons=network(BASE + PART.replace('"A"', '"CH401"')))


def test_unlike_bases_and_their_stock_on_hand():
    text = f"""{BASE}
        [[base]]
        name = "Yard"
        systems = 4
        duty_cycle = 0.5
        shipping_days = 0
        {PART}
        demands_per_year = {{ Ship = 3.6525, Yard = 7.305 }}
        local_repair_fraction = {{ Yard = 1 }}
        local_repair_days = 5
        base_stock = {{ Ship = 1 }}"""
    result = availability(echelons=network(text))
    supply = [base.supply_availability for base in result.bases]
    assert supply == pytest.approx([1.3 * math.exp(-0.3), math.exp(-0.2)])
    assert "no repair time" in result.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BASE, "There are no parts"),
        (PART, "base is missing"),
        (BASE + BASE + PART, "Two bases are named 'Ship'"),
        (BASE + PART + PART, "Two parts have the niin 'A'"),
        (BASE + "count = 600\n" + BASE + "count = 600\n" + PART, "limit of 1,000"),
        (BASE + PART + "demands_per_year = -1", "part[1].demands_per_year = -1: Input should be"),
        (BASE + PART + "demands_per_year = { Ship = true }", "demands_per_year.Ship = True"),
        (BASE + PART + "demands_per_year = { Shp = 1 }", "not a base. Did you mean 'Ship'?"),
        (BASE + PART + "demands_per_year = {}", "leaves out 'Ship'"),
        (BASE + PART + "demand_per_year = 1", "Did you mean 'demands_per_year'?"),
        (BASE + "local_repair_fraction = 20\n" + PART, "base[1].local_repair_fraction = 20"),
        (BASE + PART + "local_repair_fraction = 0.2", "part[1].local_repair_days is missing"),
        (BASE + "[[part]]\nniin = 7\ndemands_per_year = 1", "no depot turnaround: 000000007"),
    ],
)
def test_a_mistake_in_the_file_is_named(text, message):
    result = invoke("availability", "--echelons", network(text))
    assert result.exit_code == 1
    assert message in result.stderr


@pytest.mark.parametrize(
    "flags", [["--with-endurance"], ["--stock", "x.csv"], ["--minimize", "weight"]]
)
def test_flags_for_one_ship_are_wrong_usage(flags):
    result = invoke(
        "availability", "--echelons", SAMPLE / "five_bases.toml", "--target", 0.9, *flags
    )
    assert result.exit_code == 2
