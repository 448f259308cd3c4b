"""`availability` with assemblies, scrap and lots, and for a group of ships."""

import math
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import sparewise
from sparewise import availability
from sparewise.schemas import InputError
from support.folders import write_folder
from support.indentures import cases, two_cards
from support.stores import stock

ONE_SITE = '[[base]]\nname = "Plant"\nshipping_days = 0\n'
BOX = '[[part]]\nniin = "BOX"\ndemands_per_year = 4\nturnaround_days = 30\n'


def network(text):
    Path("network.toml").write_text(text, encoding="utf-8")
    return "network.toml"


def part(niin, parent, share):
    return f'[[part]]\nniin = "{niin}"\nparent = "{parent}"\nshare = {share}\nturnaround_days = 9\n'


def test_sherbrookes_two_indentures():
    text = cases.network_file(*cases.NETWORKS["One site, Sherbrooke's example"])
    result = availability(echelons=network(text))
    assert result.expected_backorders == pytest.approx(0.193631, abs=5e-7)
    assert [site.mean_outstanding for site in result.stock if site.base][1:] == pytest.approx(
        [8, 8]
    )


def test_ordering_in_lots_and_the_file_of_reorder_points():
    seal = '[[part]]\nniin = "SEAL"\ndemands_per_year = 3\nlead_time_days = 365.25\n'
    seal += "order_quantity = 5\n"
    result = availability(echelons=network(ONE_SITE + seal + "base_stock = 8"))
    assert result.expected_backorders == pytest.approx(0.105433, abs=5e-7)
    assert result.stock[1].fill_rate == pytest.approx(0.866633, abs=5e-7)
    assert result.files[1].read_text().splitlines() == [
        "niin,site,reorder_point,order_quantity,maximum_stock",
        "SEAL,Plant,3,5,8",
    ]
    chosen = availability(echelons=network(ONE_SITE + seal), target=0.99)
    up = [stats.poisson.cdf(point + np.arange(1, 6), 3).mean() for point in range(12)]
    assert (chosen.stock[1].reorder_point, chosen.optimal) == (np.searchsorted(up, 0.99), True)
    assert chosen.total_spares == chosen.stock[1].reorder_point + 5
    with pytest.raises(InputError, match="order_quantity takes 4, which is more than the budget"):
        availability(echelons="network.toml", budget=3)
    availability(echelons=network(ONE_SITE + BOX))
    assert not result.files[1].exists()


def test_scrapped_units_are_bought_again_after_the_lead_time():
    file = network(ONE_SITE + BOX + "scrap_fraction = 0.25")
    result = availability(echelons=file, lead_time_days=200)
    assert result.expected_backorders == pytest.approx((3 * 30 + 200) / 365.25)
    assert "scrap_without_lead_time" in [n.code for n in availability(echelons=file).notices]


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        (part("A", "BOKS", 0.5), r"part\[2\].parent is 'BOKS', which is no part.*add a \[\[part"),
        (part("A", "B", 0.5) + part("B", "A", 0.5), r"part\[\d\].parent makes a loop: \w in \w in"),
        (part("A", "BOX", 0.7) + part("B", "BOX", 0.4), r"part\[3\].share brings .* 1.1, .*Lower"),
        ('[[part]]\nniin = "A"\nparent = "BOX"', r"part\[2\].share is missing"),
        ("order_quantity = 5\nscrap_fraction = 0", r"part\[1\].order_quantity is for units"),
        (part("A", "BOX", 0.5) + "demands_per_year = 9", r"demands_per_year is not its share"),
    ],
)
def test_a_mistake_gets_its_key_and_remedy(parts, message):
    with pytest.raises(InputError, match=message):
        availability(echelons=network(ONE_SITE + BOX + parts))


@pytest.mark.slow
def test_one_ship_waits_only_for_the_assembly():
    sparewise.ingest(two_cards(stock=stock(A=2, B=1, BOX=1)))
    result = availability(lead_time_days=90, repair_hours=5)
    a, b = np.indices((30, 30))
    chance = stats.poisson.pmf(a, 1) * stats.poisson.pmf(b, 0.5)

    def short(a, b):
        return np.maximum(np.maximum(a - 2, 0) + np.maximum(b - 1, 0) - 1, 0)

    assert (result.supply_availability, result.method) == (
        pytest.approx(0.962249, abs=5e-7),
        "exact",
    )
    assert result.expected_backorders == pytest.approx((chance * short(a, b)).sum())
    unmet = (chance * (2 * short(a + 1, b) + short(a, b + 1) - 3 * short(a, b))).sum() / 3
    assert result.fill_rate == pytest.approx(1 - unmet, abs=1e-5)
    assert (result.mtbcf_hours, result.mean_repair_hours) == pytest.approx((1440, 5))

    Path("none.csv").write_text(stock(A=0) + "\n")
    chosen = availability(lead_time_days=90, target=0.95, stock="none.csv", with_endurance=True)
    assert (chosen.spares, chosen.optimal) == ({"A": 2, "B": 1, "BOX": 1}, True)
    bare = availability(echelons=network("all_niins = true\n" + ONE_SITE), lead_time_days=90)
    assert bare.expected_backorders == pytest.approx(1.5)


def test_ships_and_other_sources_of_failure():
    folder = write_folder(
        parts="niin,quantity,lead_time_days,repair_hours,unit_cost\nA,1,10,6,7",
        mtbf="niin,mtbf_hours\nA,480",
        toml="[plan]\nships = 3\nother_mtbf = 10",
    )
    sparewise.ingest(folder)
    apart = availability(target=0.9)
    assert (apart.spares, apart.total_spares, apart.total_cost) == ({"A": 2}, 6, 42)
    assert apart.supply_availability == pytest.approx(stats.poisson.cdf(2, 0.5) ** 3)
    assert apart.inherent_availability == pytest.approx((1 + 6 / 480 + 6 / 240) ** -3)
    assert apart.mtbcf_hours == pytest.approx(160 / 3)
    assert not any("[plan]" in text for text in apart.warnings)
    pooled = availability(target=0.9, pooled=True, with_endurance=True, days=1, probability=0.5)
    assert pooled.total_spares == 3
    assert pooled.supply_availability == pytest.approx(stats.poisson.cdf(3, 1.5))
    assert pooled.endurance_probability == pytest.approx(math.exp(-0.3), abs=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("name", cases.NETWORKS)
def test_a_network_against_its_simulation(name, tmp_path):
    result, (backorders, up) = cases.network(name, tmp_path, failures=40_000)
    allowed = 4 * backorders.standard_error + 0.06 * backorders.mean
    assert result.expected_backorders == pytest.approx(backorders.mean, abs=allowed)
    assert result.supply_availability == pytest.approx(up.mean, abs=4 * up.standard_error + 0.01)
