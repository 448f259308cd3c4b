import shutil
from datetime import datetime

import pytest

from sparewise.pipelines import reading
from sparewise.pipelines.reading import cells
from sparewise.schemas import InputError
from support.cases import CASES, read_case
from support.reading import read_all, read_text

LOG = "asset,niin,date,action,quantity\n"


def test_case_stock_negative():
    read = read_case("stock-negative")["stock.csv"]
    assert (read.values("on_hand"), read.codes) == ([1, 0], ["stock_negative"])


def test_a_negative_bin_is_taken_off_the_part_s_others(tmp_path):
    read = read_text(tmp_path, "niin,on_hand\nA,2\nA,3-\nA,4\nB,(1)\nC,2.7\nD,5000000\n")
    assert read.values("on_hand") == [0, 0, 3, 0, 2, 1_000_000]
    assert read.codes == ["stock_negative", "stock_rounded_down"]


def test_case_fractional_issues():
    read = read_case("fractional-issues")["issues.csv"]
    assert (read.values("quantity"), read.codes) == ([3, 1, 1], ["fractions_rounded_up"])


def test_half_a_part_installed_is_a_slip_unless_it_has_a_unit(tmp_path):
    assert read_text(tmp_path, "niin,quantity\nA,0.5\n").fault_places == [(2, "quantity")]
    assert read_text(tmp_path, "niin,quantity,UoM\nA,0.5,M\n").values("quantity") == [1]


def test_case_lines_without_a_part():
    read = read_case("lines-without-a-part")["log.csv"]
    assert (read.rows.height, read.faults.height, read.codes) == (8, 0, ["lines_without_a_part"])


def test_a_long_log_gets_one_notice_of_each_kind(tmp_path, monkeypatch):
    monkeypatch.setattr(cells, "BATCH_ROWS", 50)
    lines = [f"S,{part},2021-01-01,failure,{n}\n" for part, n in [("NA", 0), ("-", ""), ("A", 0.5)]]
    read = read_text(tmp_path, LOG + "".join(lines) * 100)
    assert (read.rows.height, read.faults.height) == (100, 0)
    assert read.codes == ["lines_without_a_part", "fractions_rounded_up"]
    assert "rows 2, 3, 5, 6, 8 and 195 more" in read.notes


@pytest.mark.parametrize(
    ("condition", "kept"),
    [
        ("{ blank = false }", "ABD"),
        ("{ blank = true }", "CE"),
        ('{ not = ["can"] }', "ACDE"),
        ('{ not = "CAN", blank = false }', "AD"),
        ('{ not = ["", 1] }', "BD"),
        ('{ without = ["DLFL"] }', "ABCE"),
        ('["01", ""]', "ACE"),
    ],
)
def test_the_forms_of_where(tmp_path, condition, kept):
    content = "niin,on_hand,S\nA,1,1\nB,1,CAN\nC,1,\nD,1,TECO DLFL\nE,1,N/A\n"
    assert "".join(read_text(tmp_path, content, f"where.S = {condition}").values("niin")) == kept


def test_a_plain_where_keeps_the_fingerprint_of_release_0_1_0(tmp_path):
    read_text(tmp_path, "niin,on_hand,S\nA,1,x\n", 'where.S = "x"')
    (source,) = reading.survey([tmp_path]).sources
    assert source.mapping.model_dump(exclude_defaults=True)["where"] == {"S": ["x"]}


@pytest.mark.parametrize(
    ("last", "codes"),
    [
        ("1", ["last_row_may_be_cut"]),
        ("", ["last_row_may_be_cut"]),
        ("30", ["last_row_unended"]),
        ("1\n", []),
        ('"1"', []),
    ],
)
def test_a_last_row_that_may_be_cut_off(tmp_path, last, codes):
    line = "S,A,2021-01-01,failure,"
    assert read_text(tmp_path, f"{LOG}{line}12\n{line}24\n{line}{last}").codes == codes


def test_case_date_advice():
    read = read_case("date-advice")["work_orders_2025_01.csv"]
    assert read.values("date") == [datetime(2025, 1, 2), datetime(2025, 1, 9)]


def test_the_advice_on_a_date_order_names_the_file_s_own_block(tmp_path):
    shutil.copytree(CASES / "date-advice", tmp_path, dirs_exist_ok=True)
    (tmp_path / "work_orders.csv").unlink()
    with pytest.raises(InputError, match=r"block of sparewise.toml that has file = 'work_orders\*"):
        read_all(tmp_path)


def test_another_column_of_dates_settles_the_order(tmp_path):
    read = read_text(tmp_path, "asset,observed_from,observed_to\nS,01/02/2021,31/12/2021\n")
    assert read.values("observed_from") == [datetime(2021, 2, 1)]


def test_case_ignored_sheet_blocks_workbook():
    assert [read.table for read in read_case("ignored-sheet-blocks-workbook").values()] == ["parts"]


def test_case_semicolon_header_missed():
    ((_, _, [finding]),) = reading.examine([CASES / "semicolon-header-missed"])
    assert (finding.layout.grid.delimiter, finding.layout.header_row) == (";", 1)


def test_case_blank_close_date():
    with pytest.raises(InputError, match="Did you mean 'Request Date' as date"):
        read_case("blank-close-date")


def test_a_blank_date_s_remedy_names_a_fuller_column(tmp_path):
    read = read_text(tmp_path, "asset,niin,action,Date Closed,Raised\nS,A,fail,,2021-01-01\n")
    assert "columns.date to 'Raised'" in read.faults["remedy"][0]
