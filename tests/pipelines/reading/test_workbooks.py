import zipfile
from datetime import UTC, datetime, timedelta, timezone
from decimal import Decimal

import openpyxl
import polars as pl
import pytest
import xlsxwriter
import xlwt

from sparewise.pipelines.reading import cells, workbook_scan
from sparewise.schemas import InputError
from support.reading import read_all, read_one
from support.resaving import FORMS


def workbook(path, change=lambda book: None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(book)
    book.save(path)
    return path


def test_ids_that_became_numbers_and_rows_counted_from_a1(tmp_path):
    rows = [
        [],
        [],
        [None, "block", "NSN", "qty", "price"],
        [None, 421.0, 5960009858983, 2.0, 1 / 3],
    ]
    read = read_one(workbook(tmp_path / "a.xlsx", Sheet1=rows))
    assert read.values("row_number", "block_id", "niin", "unit_cost") == [
        (4, "421", "009858983", 1 / 3)
    ]


def test_error_cells_and_uncalculated_formulas_do_not_pass_for_blank(tmp_path):
    rows = [["block_id", "parent_id", "installed"], ["A", None, "#REF!"], ["B", "A", "=1+1"]]
    read = read_one(workbook(tmp_path / "a.xlsx", rbd=rows))
    assert read.fault_places == [(2, "installed"), (3, "installed")]


def test_formulas_and_charts_as_excel_saves_them(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        chart = book.add_chart({"type": "bar"})
        chart.add_series({"values": "=Sheet1!$B$2:$B$3"})
        book.add_chartsheet().set_chart(chart)
        sheet.write_row(0, 0, ["niin", "quantity", "unit_cost"])
        for row, result in enumerate([2.5, "#DIV/0!"], 1):
            sheet.write_row(row, 0, [f"P{row}", 1])
            sheet.write_formula(row, 2, "=X1/Y1", None, result)
    read = read_one(tmp_path / "a.xlsx")
    assert read.values("unit_cost") == [2.5]
    assert read.faults["value"].to_list() == ["#DIV/0!"]


def test_error_cells_in_xls_are_warned_of(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("parts")
    for place, (header, value) in enumerate([("niin", "A"), ("quantity", 1)]):
        sheet.write(0, place, header)
        sheet.write(1, place, value)
    sheet.write(0, 2, "unit_cost")
    sheet.row(1).set_cell_error(2, "#REF!")
    book.save(tmp_path / "a.xls")
    assert "error cells" in read_one(tmp_path / "a.xls").notes


@pytest.mark.parametrize("form", ["xls", "xlsx", "Parquet"])
def test_a_half_copied_file_gets_a_message_and_nothing_else(tmp_path, capfd, form):
    FORMS[form](tmp_path, {"stock": [["niin", "on_hand"], *([f"P{n}", "1"] for n in range(300))]})
    (path,) = tmp_path.iterdir()
    content = path.read_bytes()
    for length in range(len(content) - 50, 0, -500):
        path.write_bytes(content[:length])
        with pytest.raises(InputError, match="damaged"):
            read_one(path)
    assert capfd.readouterr().err == ""


def test_a_merged_name_holds_for_its_rows_but_a_merged_amount_is_a_fault(tmp_path):
    def merge(book):
        book.active.merge_cells("A2:A3")
        book.active.merge_cells("C4:C5")

    rows = [["block_id", "niin", "quantity"], [1, "A", 1], [None, "B", 1], [2, "C", 4], [2, "D"]]
    read = read_one(workbook(tmp_path / "a.xlsx", merge, parts=rows))
    assert read.values("block_id", "niin") == [("1", "A"), ("1", "B"), ("2", "C")]
    assert read.fault_places == [(5, "quantity")]


def test_a_hidden_copy_of_a_table_is_left_out_with_a_warning(tmp_path):
    def hide(book):
        book["old"].sheet_state = book["tree"].sheet_state = "hidden"

    stock, tree = [["niin", "on_hand"], ["A", 1]], [["block_id", "parent_id"], ["A"]]
    reads = read_all(workbook(tmp_path / "a.xlsx", hide, new=stock, old=stock, tree=tree))
    assert list(reads) == ["a.xlsx, sheet new", "a.xlsx, sheet tree"]
    assert "sheet old is hidden" in reads["a.xlsx, sheet new"].notes


def test_a_forced_table_takes_only_its_own_sheet(tmp_path):
    listed = [["niin", "quantity"], ["A", 1]]
    path = workbook(tmp_path / "a.xlsx", Notes=[["Read me"]], Parts=listed, Stock=listed)
    assert list(read_all(path, table="stock")) == ["a.xlsx, sheet Stock"]


@pytest.mark.parametrize(("far", "limit"), [("XFD2", "1,000 columns"), ("ZZ1048576", "2 GB")])
def test_a_far_off_cell_is_refused_before_it_exhausts_memory(tmp_path, far, limit):
    def stray(book):
        book.active[far] = 1

    with pytest.raises(InputError, match=limit):
        read_one(workbook(tmp_path / "a.xlsx", stray, stock=[["niin", "on_hand"]]))


def test_a_workbook_that_unpacks_past_its_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook_scan, "MAX_UNPACKED_BYTES", 100_000)
    path = workbook(tmp_path / "a.xlsx", stock=[["niin", "on_hand"]])
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", " " * 200_000)
    with pytest.raises(InputError, match="unpacks past the limit of 2 GB"):
        read_one(path)


def test_parquet_types_across_batches(tmp_path, monkeypatch):
    monkeypatch.setattr(cells, "BATCH_ROWS", 2)
    noon = datetime(2021, 1, 15, 12, tzinfo=timezone(timedelta(hours=2))).astimezone(UTC)
    frame = pl.DataFrame(
        {
            "asset": pl.Series(["s"] * 3, dtype=pl.Categorical),
            "niin": [9858983.0] * 3,
            "date": pl.Series([noon] * 3).dt.convert_time_zone("Europe/Athens"),
            "action": [b"failure"] * 3,
            "meter_hours": [Decimal("1.234")] * 3,
            "tags": [[1, 2]] * 3,
            "wait": [timedelta(hours=1)] * 3,
        }
    )
    frame.write_parquet(tmp_path / "a.parquet")
    path = (tmp_path / "a.parquet").rename(tmp_path / "log [1].parquet")
    assert read_one(path).values("row_number", "asset", "niin", "date", "meter_hours") == [
        (row, "S", "009858983", datetime(2021, 1, 15, 10), 1.234) for row in (2, 3, 4)
    ]
