"""From unedited exports to a list, by `inspect --write` and `run` alone."""

import shutil
from pathlib import Path

import pytest

import sparewise
from support.cases import CASES
from support.exports import MB51, MB52, PRICES, USED, movements, stock_rows, write
from support.stores import rows


def first_list(folder):
    sparewise.inspect(folder, write=True)
    (plan,) = sparewise.run(folder).systems
    return plan


def failures():
    return dict(rows("SELECT niin, sum(quantity) FROM core.events GROUP BY niin"))


@pytest.mark.slow
def test_sap_movements_and_stock():
    write(Path("plant/MB51.XLSX"), MB51["es"], movements())
    write(Path("plant/MB52.XLSX"), MB52["es"], stock_rows())
    plan = first_list("plant")
    assert failures() == USED
    assert {line.niin: line.unit_cost for line in plan.lines} == PRICES
    assert {"one_site_assumed", "every_issue_counts", "parts_assumed"} <= {
        notice.code for notice in plan.notices
    }


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "used"),
    [
        ("wide-demand", {"A-1": 7, "B-2": 4}),
        ("order-to-equipment-join", {"HOSE-A": 2, "FILT-B": 2}),
        ("log-alone", {"PUMP": 6, "HOSE": 6}),
    ],
)
def test_each_shape(case, used):
    plan = first_list(shutil.copytree(CASES / case, "exports"))
    assert failures() == used
    assert {line.niin for line in plan.lines} == set(used)


@pytest.mark.slow
def test_a_storeroom_s_export_gives_a_list_for_all_its_equipment():
    plan = first_list(shutil.copytree(CASES / "order-to-equipment-join", "exports"))
    assert (plan.settings["ships"], plan.settings["pooled"]) == (2, True)


def test_write_never_overwrites():
    folder = Path(shutil.copytree(CASES / "unit-hint", "exports"))
    before = (folder / "sparewise.toml").read_bytes()
    with pytest.raises(sparewise.InputError, match="never overwritten"):
        sparewise.inspect(folder, write=True)
    assert (folder / "sparewise.toml").read_bytes() == before


@pytest.mark.slow
def test_the_raf_demand_alone_gives_a_priced_list(field_data):
    Path("raf").mkdir()
    shutil.copy(field_data / "demand" / "raf.csv", "raf")
    plan = first_list("raf")
    assert sum(failures().values()) == 322_950
    assert len(plan.lines) == 2500
    assert all(line.unit_cost is not None for line in plan.lines)


@pytest.mark.slow
def test_the_excavator_log_alone_gives_a_list(field_data):
    Path("mine").mkdir()
    shutil.copy(field_data / "excavators" / "excavators-cleaned.csv", "mine")
    plan = first_list("mine")
    assert {"PUMP", "GET"} <= {line.niin for line in plan.lines if line.spares}
    assert "work_types_assumed" in {notice.code for notice in plan.notices}


@pytest.mark.slow
def test_lives_that_all_begin_part_way():
    first_list(shutil.copytree(CASES / "age-at-entry", "exports"))
    assert rows("SELECT failures, exposure_hours FROM out.rates") == [(4, 6500)]
