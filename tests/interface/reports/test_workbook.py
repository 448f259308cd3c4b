"""spares.xlsx, read back with another library than the one that wrote it."""

import csv
import zipfile
from datetime import date

import openpyxl
import polars as pl
import pytest

import sparewise
from sparewise.reports.sheets import Column, workbook_bytes
from support.pages import HOSTILE_NAMES


def records(path, sheet):
    header, *rows = openpyxl.load_workbook(path)[sheet].values
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_the_list_is_the_plans(fleet_run):
    rows, plan = records(fleet_run.book, "Spares"), fleet_run.plan
    assert {row["NIIN"]: row["Spares"] for row in rows} == plan.spares
    assert sum(row["Total cost"] for row in rows) == pytest.approx(plan.total_cost)


def test_niins_are_text_under_a_frozen_heading(radar_run):
    sheet = openpyxl.load_workbook(radar_run.book).active
    assert (sheet.title, sheet.freeze_panes) == ("Spares", "A2")
    assert "009858983" in [cell.value for cell in sheet["A"]]
    assert {(cell.data_type, cell.number_format) for cell in sheet["A"][1:]} == {("s", "@")}


def test_the_rates_rejects_and_settings_are_the_stores(fleet_run):
    def stored(table):
        return sparewise.query(f"FROM {table}", db=fleet_run.db)

    failures = {row["NIIN"]: row["Failures seen"] for row in records(fleet_run.book, "Rates")}
    assert failures == {rate["niin"]: rate["failures"] for rate in stored("out.rates")}
    rejects = [(row["Row"], row["Reason"]) for row in records(fleet_run.book, "Rejects")]
    assert rejects == sorted((row["row"], row["reason"]) for row in stored("core.rejects")) != []
    settings = {row["Setting"]: row["Value"] for row in records(fleet_run.book, "Settings")}
    assert (settings["--days"], settings["--probability"]) == ("90", "0.85")


def test_no_text_becomes_a_formula_or_markup(hostile_run):
    rows = records(hostile_run.book, "Spares")
    assert {row["Nomenclature"] for row in rows} == set(HOSTILE_NAMES)
    assert "=1+1" in [row["NIIN"] for row in rows]
    assert records(hostile_run.book, "Rejects")[0]["Value"] == "=<b>cmd</b>"
    with zipfile.ZipFile(hostile_run.book) as book:
        sheets = [book.read(name) for name in book.namelist() if "worksheets/" in name]
    assert len(sheets) == 7
    assert not any(b"<f>" in sheet or b"hyperlink" in sheet for sheet in sheets)
    with hostile_run.book.with_suffix(".csv").open(encoding="utf-8", newline="") as file:
        assert not [cell for row in csv.reader(file) for cell in row if cell.startswith("=")]


def test_a_sheet_gives_back_each_cell_as_it_was_written(tmp_path):
    texts = [" padded ", "a & <b>", "_x0041_", "<r>rich</r>", "two\nlines", None, "\\1 Ø"]
    numbers = [0, -1.5e-9, 12_345_678_901, 0.1, None, float("inf"), float("nan")]
    sheets = {
        "Full": [Column("Text", "text", texts), Column("Number", "rate", numbers)],
        "Empty": [Column("Text", "text", []), Column("Number", "whole", [])],
    }
    path = tmp_path / "book.xlsx"
    path.write_bytes(workbook_bytes(sheets, opens_at="Full", made_on=date(2024, 1, 1)))
    rows = pl.read_excel(path, sheet_name="Full", drop_empty_rows=False)
    assert rows["Text"].to_list() == texts
    assert rows["Number"].to_list() == [*numbers[:4], None, None, None]
    book = openpyxl.load_workbook(path)
    assert (book["Full"]["B3"].number_format, book["Empty"].max_row) == ("0.00E+00", 1)
