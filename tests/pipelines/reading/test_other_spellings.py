"""Made-up spellings of what a file may mean. Each is read rightly, or has its own notice."""

from datetime import datetime

import pytest

from support.reading import read_text


def log(header, *cells):
    cells = (cells * 12)[:12]
    lines = (f"S,A,2021-{month:02}-15,failure,{cell}\n" for month, cell in enumerate(cells, 1))
    return f"asset,niin,date,action,{header}\n{''.join(lines)}"


def assets(header, first, second):
    period = "2021-01-01,2022-01-01"
    return f"asset,observed_from,observed_to,{header}\nA,{period},{first}\nB,{period},{second}\n"


NOTICED = [
    ("cancelled_rows_count", log("Cancelled on", "", "2021-12-20")),
    ("cancelled_rows_count", log("Void reason", "", "Typed twice")),
    ("status_not_read", log("Status", "CLOSE", "WAPPR")),
    ("status_not_read", log("Active", 1, 0)),
    ("other_transactions_count", log("Code", 261, 101)),
    ("other_transactions_count", log("Txn type", "WIP Issue", "PO Receipt")),
    ("quantity_not_read", log("Darab", 1, 1, 4)),
    ("returns_not_read", log("Qty,Qty returned", "2,0", "2,1")),
    ("further_parts_not_read", log("NIIN 2", "", "B")),
    ("meter_not_read", log("Running hours", *range(100, 1300, 100))),
    ("other_clocks_count", log("Meter reading,Meter unit", "900,km")),
    ("other_clocks_count", "niin,MTBF,Units\nA,300,cycles\n"),
    ("usage_not_read", assets("Hours per day", 8, 16)),
    ("models_taken_as_one", assets("Model", "D9", "D11")),
    ("models_taken_as_one", "Model,niin,quantity\nD9,PUMP,1\nD11,PUMP,2\n"),
    ("levels_not_read", "niin,quantity\nWHEEL,6\n  MOTOR,1\n  BEARING,2\n"),
    ("levels_not_read", "Tier,niin,quantity\nL1,WHEEL,6\nL2,MOTOR,1\nL2,BEARING,2\n"),
    ("entry_age_not_read", "niin,Start,age_hours,failed\nA,30,9000,1\n"),
]
HARMLESS = [
    log("Status", "Closed", "Completed"),
    log("Priority", 1, 1, 2),
    log("Labour hours", *range(1, 13)),
    log("Subsystem kind", "Fuel transfer", "Oil return"),
    log("Cancelled on", ""),
    "Model,niin,quantity\nX1,PUMP,1\nX2,SEAL,2\n",
    "niin,quantity\n   12,6\n12345,2\n  123,2\n",
]


@pytest.mark.parametrize(("code", "text"), NOTICED)
def test_an_unread_column_that_changes_the_meaning_gets_a_notice(tmp_path, code, text):
    assert read_text(tmp_path, text).codes == [code]


@pytest.mark.parametrize("text", HARMLESS)
def test_one_that_does_not_gets_none(tmp_path, text):
    assert read_text(tmp_path, text).codes == []


@pytest.mark.parametrize(
    "written",
    [
        "2021-02-15-14.30.00.000000",
        "15-FEB-21 02.30.00.000000000 PM",
        "15 f\u00e9vr. 2021 14:30",
        "15 de febrero de 2021 14:30",
    ],
)
def test_timestamps_of_databases_and_other_languages(tmp_path, written):
    read = read_text(tmp_path, f"asset,niin,date,action\nS,A,{written},failure\n")
    assert read.values("date") == [datetime(2021, 2, 15, 14, 30)]


def test_hours_and_minutes_run_together(tmp_path):
    read = read_text(tmp_path, log("Downtime", "1h30", "1h30m"))
    assert read.values("downtime_hours") == [1.5] * 12


@pytest.mark.parametrize("unit", ["BX/100", "Box of 100", "PK100", "100/BX", "C"])
def test_a_pack_that_gives_its_size(tmp_path, unit):
    read = read_text(tmp_path, f"niin,quantity,Price,Unit of issue\nFUSE,4,250,{unit}\n")
    assert read.values("quantity", "unit_cost") == [(4, 2.5)]


@pytest.mark.parametrize(("header", "levels"), [("Lvl", "L1 L2 L3"), ("Level", "* ** ***")])
def test_levels_in_other_forms(tmp_path, header, levels):
    lines = map(",".join, zip(levels.split(), ["WHEEL,6", "MOTOR,1", "BRUSH,2"], strict=True))
    text = "\n".join([f"{header},niin,qty", *lines, ""])
    assert read_text(tmp_path, text).values("parent_niin") == [None, "WHEEL", "MOTOR"]


@pytest.mark.parametrize(
    "text",
    [
        "Old Part No,New Part No\nOLD,NEW\n",
        "Part Number,Supersedes\nNEW,OLD\nOTHER,\n",
        "Part Number,Superseded By\nOLD,NEW\nNEW,\n",
    ],
)
def test_lists_of_superseded_numbers(tmp_path, text):
    read = read_text(tmp_path, text)
    assert (read.values("niin", "replaced_by"), read.faults.height) == ([("OLD", "NEW")], 0)


def test_labour_named_in_the_part_column(tmp_path):
    text = log("Qty", 1).replace(",A,", ",LABOUR,", 2).replace(",A,", ",No parts,", 1)
    read = read_text(tmp_path, text)
    assert (read.values("niin"), read.codes) == (["A"] * 9, ["lines_without_a_part"])


@pytest.mark.parametrize("units", [",days", "-,[d]", ",(days)"])
def test_a_row_of_units_below_the_header(tmp_path, units):
    read = read_text(tmp_path, f"niin,MTBF\n{units}\nA,300\n")
    assert (read.values("mtbf_hours"), read.codes) == ([7200], ["unit_converted"])
    assert read.faults.is_empty()


def test_letters_that_only_look_different_are_one_part(tmp_path):
    read = read_text(tmp_path, "niin,on_hand\n\u00c9A,1\nE\u0301A,1\n\u00c9\uff21,1\n")
    assert read.values("niin") == ["\u00c9A"] * 3
