"""Catalogs, PUB LOG's files, and systems taken from the assets table. All data is made up."""

from pathlib import Path

import pytest

import sparewise
from support.folders import write_folder
from support.stores import codes, rows

PRICES = "SELECT niin, unit_cost FROM core.catalogue ORDER BY system, niin"
SYSTEMS = "SELECT asset, system FROM core.events ORDER BY 1"


def test_parts_take_their_prices_from_a_list(case):
    assert codes(sparewise.ingest(case("price-list-apart"))) == []
    assert rows(PRICES) == [("A-1", 12.5), ("B-2", 80)]


def test_a_catalog_fills_only_gaps_and_serves_a_system_that_comes_later():
    parts = "system,niin,quantity,unit_cost\nX,A,1,5\nX,B,1,\nX,C,1,0"
    sparewise.ingest(
        write_folder(parts=parts, list="Item Number,Cost\nA,9\nB,7\nB,8\nB,\nC,3\nD,1")
    )
    sparewise.ingest(write_folder(parts=f"{parts}\nY,D,1,"))
    assert rows(PRICES) == [("A", 5), ("B", 8), ("C", 3), ("D", 1)]


def test_a_parts_list_without_its_quantity_is_no_catalog():
    with pytest.raises(sparewise.InputError, match="quantity"):
        sparewise.ingest(write_folder(export="niin,description,price,quantty\nA,Pump,9,1"))


def pub_log(folder):
    def niin(number):
        return f"{number:09}"

    links = [(1, 2), (2, 3), (4, 5), (4, 6), (7, 8), (8, 7), (20, 21)]
    cancelled = [f"{niin(new)},5960,{niin(old)},3,02-JUL-2020" for old, new in links]
    cancelled += [f"{niin(n)},,,0,02-JUL-2020" for n in range(1, 500)]
    prices = [
        f"{niin(n)},{day},DN,D,SMS,EA,,{price:012.2f},1,0"
        for n in range(1, 500)
        for day, price in (("01-OCT-2019", 999), ("01-OCT-2024", n + 0.5))
    ]
    return write_folder(
        folder,
        V_FLIS_CANCELLED_NIIN="\n".join(
            ["NIIN,CANCELLED_NIIN_FSC,CANCELLED_NIIN,NIIN_STAT_CD,EFF_DATE", *cancelled]
        ),
        V_FLIS_MANAGEMENT="\n".join(
            ["NIIN,EFFECTIVE_DATE,MOE,AAC,SOS,UI,UI_CONV_FAC,UNIT_PRICE,QUP,SLC", *prices]
        ),
        V_DSS_WEIGHT_AND_CUBE="\n".join(
            ["NIIN,DSS_WEIGHT,DSS_CUBE", *(f"{niin(n)},{n},0.25" for n in range(1, 500))]
        ),
    )


@pytest.mark.slow
@pytest.mark.parametrize("folder", ["data", "publog"])
def test_pub_log_is_kept_for_the_parts_in_use_and_read_again_for_new_ones(folder):
    parts = "NSN,quantity\n5960-00-000-0001,1\n5960-00-000-0004,1\n5960-00-000-0007,1"
    sparewise.ingest(write_folder(parts=parts))
    noticed = codes(sparewise.ingest(pub_log(folder)))
    assert {"substitutes_unclear", "cancelled_side_assumed", "numbers_superseded"} <= {*noticed}
    assert rows("SELECT niin, unit_cost, weight, volume FROM core.catalogue ORDER BY 1") == [
        (f"00000000{n}", n + 0.5, n, 0.25) for n in (3, 4, 7)
    ]
    assert rows("SELECT (SELECT count(*) FROM raw.catalog), count(*) FROM raw.substitutes") == [
        (10, 2)
    ]
    assert sparewise.ingest("data").load_id is None

    result = sparewise.ingest(write_folder(parts=f"{parts}\n5960-00-000-0020,1"))
    assert (rows(PRICES)[-1], "reference_out_of_date" in codes(result)) == (
        ("000000021", 21.5),
        False,
    )
    Path(folder, "V_FLIS_MANAGEMENT.csv").unlink()
    result = sparewise.ingest(write_folder(parts=f"{parts}\n5960-00-000-0030,1"))
    assert ("reference_out_of_date" in codes(result)) == (folder == "publog")


@pytest.mark.slow
def test_an_event_takes_its_system_from_its_asset_and_follows_a_corrected_register(case):
    folder = case("model-only-in-asset-register")
    assert codes(sparewise.ingest(folder)) == []
    assert rows(SYSTEMS) == [("M1", "TYPE-A"), ("M2", "TYPE-B")]
    assert sparewise.ingest(folder).load_id is None

    register = (folder / "assets.csv").read_text()
    write_folder(folder, later="asset,niin,date,action\nM3,PUMP,2023-05-01,failure")
    with pytest.raises(sparewise.InputError, match="the assets table gives it none"):
        sparewise.ingest(folder)
    assert "failures_set_aside" in codes(sparewise.ingest(folder, max_rejects=1))
    register = register.replace("M1,TYPE-A", "M1,TYPE-B") + "M3,TYPE-A,2022-01-01,2024-01-01"
    assert codes(sparewise.ingest(write_folder(folder, assets=register))) == []
    assert rows(SYSTEMS) == [("M1", "TYPE-B"), ("M2", "TYPE-B"), ("M3", "TYPE-A")]
