import re

import pytest

import sparewise
from sparewise.schemas import InputError
from support.cases import read_case
from support.folders import ROOT
from support.reading import read_text
from support.stores import rows

LIVES = [(9000, 8000), (8200, 7000), (10_500, 9000), (9300, 8500)]
BOM = [("WHEEL", 6), ("MOTOR", 1), ("BRUSH", 4), ("BEARING", 2), ("CARD", 1)]


def log(header, *cells):
    lines = "".join(f"S,A,2021-01-0{day},failure,{cell}\n" for day, cell in enumerate(cells, 1))
    return f"asset,niin,date,action,{header}\n{lines}"


def lives(header):
    return f"niin,age_hours,failed,{header}\n" + "".join(f"A,{a},1,{b}\n" for a, b in LIVES)


PARENTS = [None, BOM[0][0], BOM[1][0], BOM[0][0], None]


def bom(header, levels):
    rows = zip(levels.split(), BOM, strict=True)
    return f"{header},niin,qty\n" + "".join(f"{level},{n},{q}\n" for level, (n, q) in rows)


def test_case_cancelled_jobs():
    (notice,) = read_case("cancelled-jobs")["events.csv"].notices
    assert "'Status'" in notice.text
    assert 'where = { Status = { not = ["Cancelled"] } }' in notice.remedy


@pytest.mark.parametrize(
    ("header", "kept", "void"),
    [
        ("WO Status", "COMP", "CAN"),
        ("Outcome", "Done", "Canceled by planner"),
        ("System status", "TECO CNF", "CLSD DLFL NCMP"),
        ("Estado", "Cerrada", "ANULADA"),
        ("x", "ok", "Void"),
        ("Item deleted", "", "X"),
        ("Cancelled?", "no", "yes"),
        ("Transaction", "ISSUE", "RETURN"),
    ],
)
def test_the_where_that_a_notice_gives_leaves_the_void_rows_out(tmp_path, header, kept, void):
    content = log(header, kept, void, kept)
    (notice,) = read_text(tmp_path, content).notices
    mended = read_text(tmp_path, content, re.search("where = .* }", notice.remedy)[0])
    assert (mended.values("row_number"), mended.codes) == ([2, 4], [])


@pytest.mark.parametrize(
    "content",
    [
        log("Status", "Completed", "Closed"),
        log("Country", "USA", "CAN"),
        log("Remarks", "noise cancelling headset broken", "seal leaks"),
        "niin,age_hours,failed,rownames,Temperature\nA,450,1,1,300\nA,460,0,2,310\nA,1150,1,3,320\n",
        bom("Item", "1 2 3 4 5"),
        bom("Maintenance level", "O I D O O"),
    ],
)
def test_ordinary_columns_get_no_notice(tmp_path, content):
    assert read_text(tmp_path, content).codes == []


def test_unserviceable_stock_is_known_by_its_contents(tmp_path):
    read = read_text(tmp_path, "niin,on_hand,Tag\nA,1,Good\nA,4,Awaiting repair\n")
    assert [(each.code, each.effect) for each in read.notices] == [
        ("unserviceable_stock_counts", "too_few")
    ]


def test_planned_work_in_a_log_taken_for_failures(tmp_path):
    content = "asset,niin,date,Kind\nS,A,2021-01-01,Preventive\nS,A,2021-01-02,Breakdown\n"
    assert read_text(tmp_path, content, 'constants.action = "failure"').codes == [
        "work_type_not_read"
    ]


def test_case_age_at_entry():
    rows = read_case("age-at-entry")["lifetimes.csv"].rows
    assert (rows["age_hours"] - rows["entry_age_hours"]).sum() == 6500


@pytest.mark.parametrize("header", ["Start age", "Entry age (h)", "AgeAtEntry", "initial_age_hrs"])
def test_other_headers_of_the_entry_age(tmp_path, header):
    assert read_text(tmp_path, lives(header)).values("entry_age_hours") == [b for _, b in LIVES]


@pytest.mark.parametrize("header", ["Hours when fitted", "t0"])
def test_an_entry_age_under_an_unknown_header_gets_a_notice(tmp_path, header):
    assert read_text(tmp_path, lives(header)).codes == ["entry_age_not_read"]
    assert read_text(tmp_path, lives(header), 'columns.entry_age_hours = ""').codes == []


def test_a_last_good_time_that_is_not_read_gets_a_notice(tmp_path):
    codes = read_text(tmp_path, lives("Previous clean check at")).codes
    assert codes == ["last_good_time_not_read"]


def test_case_indented_bom():
    sparewise.ingest(ROOT / "tests" / "cases" / "indented-bom")
    assert rows("SELECT niin, installed, parent_niin FROM where_used ORDER BY row_number") == [
        ("WHEEL-ASSY", 6, None),
        ("MOTOR-X", 6, "WHEEL-ASSY"),
        ("BRG-X", 12, "WHEEL-ASSY"),
        ("CTRL-X", 1, None),
    ]


@pytest.mark.parametrize(
    ("header", "levels"),
    [
        ("Lvl", "1 2 3 2 1"),
        ("BOM Level", "0 1 2 1 0"),
        ("Explosion level", ".1 ..2 ...3 ..2 .1"),
        ("Level", "1 1.1 1.1.1 1.2 2"),
        ("Indenture Code", "B C D C B"),
    ],
)
def test_other_spellings_of_levels(tmp_path, header, levels):
    assert read_text(tmp_path, bom(header, levels)).values("parent_niin") == PARENTS


def test_levels_under_an_unknown_header_get_a_notice_that_names_the_setting(tmp_path):
    content = bom("Tier", "1 2 3 2 1")
    assert 'level = "Tier"' in read_text(tmp_path, content).notes
    assert read_text(tmp_path, content, 'level = "Tier"').values("parent_niin") == PARENTS
    assert read_text(tmp_path, content, 'level = ""').codes == []


def test_levels_out_of_order_are_not_guessed_at(tmp_path):
    content = bom("Level", "2 2 1 3 1")
    read = read_text(tmp_path, content)
    assert (read.values("quantity"), read.codes) == ([6, 1, 4, 2, 1], ["levels_not_read"])
    with pytest.raises(InputError, match="skips a level in row 2"):
        read_text(tmp_path, content, 'level = "Level"')


def test_a_column_of_currencies_or_of_lot_sizes_gets_a_notice(tmp_path):
    content = "niin,quantity,price,Lot,Curr\nA,1,5,100,USD\nB,1,5,1,EUR\n"
    assert read_text(tmp_path, content).codes == ["price_unit_not_read", "several_currencies"]
