import os
import shutil
from datetime import datetime
from pathlib import Path

import polars as pl
import pytest

from sparewise.pipelines import reading
from sparewise.schemas import InputError
from support.reading import read_all, read_one, read_text

EXPORTS = Path(__file__).parents[3] / "sample_data" / "exports"
ISSUES = "asset,niin,date,job_id,quantity,type\n"
AS_FAILURES = 'table = "events"\nconstants.action = "failure"\n'


@pytest.fixture
def field_data():
    if not (folder := os.environ.get("SPAREWISE_FIELD_DATA")):
        pytest.skip("SPAREWISE_FIELD_DATA is not set")
    return Path(folder)


def failures(read):
    failed = read.rows.filter(action="failure")
    return dict(failed.group_by("niin").agg(pl.sum("quantity")).rows())


@pytest.mark.parametrize(
    ("name", "first_date", "expected"),
    [
        ("navy_3m.csv", (2021, 1, 15), {"990000101": 5, "990000102": 4, "990000103": 2}),
        ("maximo_issues.csv", (2021, 2, 3, 9, 10), {"BRK-220": 4, "LIM-014": 3, "HYD-730": 1}),
        ("sap_movements.csv", (2021, 3, 2), {"VLV-4410": 5, "BRG-2205": 1, "FLT-0900": 1}),
    ],
)
def test_example_exports(name, first_date, expected):
    read = read_one(EXPORTS / name)
    assert (read.raw.height, read.faults.height, read.notes) == (10, 0, "")
    assert read.values("date")[0] == datetime(*first_date)
    assert failures(read) == expected


def test_marked_reversals_need_no_sign_and_an_issue_may_not_contradict_its_own(tmp_path):
    rows = "S,A,2021-01-01,J,3,out\nS,A,2021-01-02,J,1,back\nS,A,2021-01-03,J,-1,out\n"
    read = read_text(tmp_path, ISSUES + rows, AS_FAILURES + 'reversals.type = "BACK"')
    assert (read.values("quantity"), read.fault_places) == ([3, -1], [(4, "quantity")])


def test_values_where_and_time_unit(tmp_path):
    settings = """table = "lifetimes"
        columns = { age_hours = "Years", failed = "Code" }
        constants.niin = 9858983
        values.failed = { "01" = true, "" = false }
        where.Site = ["north"]
        time_unit = "years"
    """
    read = read_text(tmp_path, "Years,Code,Site\n2,1,North\n0.5,NA,NORTH \nx,1,South\n", settings)
    assert read.values("niin", "age_hours", "failed") == [
        ("009858983", 17532, True),
        ("009858983", 4383, False),
    ]
    assert (read.raw.height, read.faults.height) == (3, 0)


def test_two_blocks_read_two_tables_from_one_file_and_ignore_hides_one(tmp_path):
    (tmp_path / "all.csv").write_text("niin,quantity,on_hand\nA,1,2\n")
    (tmp_path / "rbd.csv").write_text("")
    blocks = [f'[[source]]\nfile = "all.csv"\ntable = "{name}"\n' for name in ("parts", "stock")]
    blocks.append('[[source]]\nfile = "rbd.csv"\nignore = true\n')
    (tmp_path / "sparewise.toml").write_text("".join(blocks), encoding="utf-16", newline="\r\n")
    sources = reading.survey([tmp_path]).sources
    assert [(source.table, source.part) for source in sources] == [("parts", ""), ("stock", "#2")]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ('tabel = "stock"', "Did you mean 'table'"),
        ('table = "stocks"', "Did you mean 'stock'"),
        ('columns.onhand = "on_hand"', "Did you mean 'on_hand'"),
        ('columns.on_hand = "on_hnd"', "no column 'on_hnd'.*Did you mean 'on_hand'"),
        ('where.nin = "A"', "Did you mean 'niin'"),
        ('table = "events"\nconstants.action = "falure"', "Did you mean 'failure'"),
        ('date_format = "DD/MM/YYYY"', "%d/%m/%Y"),
        ('encoding = "rot13"', "no such encoding"),
        ('sheet = "Stock"', "no sheet 'Stock'"),
        ("append = true", "a snapshot"),
        ('issue_sign = "negative"', "events table only"),
        ("[plans]", "Did you mean 'plan'"),
    ],
)
def test_mistakes_in_a_mapping(tmp_path, settings, message):
    with pytest.raises(InputError, match=message):
        read_text(tmp_path, "niin,on_hand\nA,1\n", settings)


def test_dla_property_book_loads_unedited_as_stock(tmp_path, field_data):
    shutil.copy(field_data / "nsn" / "ND.xlsx", tmp_path)
    (tmp_path / "sparewise.toml").write_text(
        '[[source]]\nfile = "ND.xlsx"\ncolumns = { niin = "NSN", on_hand = "Quantity" }\n'
    )
    read = read_one(tmp_path)
    assert (read.table, read.faults.height) == ("stock", 0)
    assert (read.rows.height, read.rows["niin"].n_unique()) == (1113, 44)
    assert read.rows["on_hand"].sum() == 1577
    # One NSN is a character short, so it stays whole as a part number.
    assert {niin for niin in read.values("niin") if len(niin) != 9} == {"5855-00-NIG-HTV"}


def test_titan_rows_without_an_install_date_are_set_aside(field_data):
    read = read_one(field_data / "titan" / "gc_full.csv")
    assert (read.raw.height, read.faults.height, read.failures_set_aside) == (37343, 1158, 1158)
    assert read.rows["failed"].sum() == 5209


def test_excavator_work_orders(field_data):
    read = read_one(field_data / "excavators" / "excavators-cleaned.csv")
    assert failures(read) == {"PUMP": 29, "GET": 193}
    assert read.rows.filter(niin="PUMP", action="preventive").height == 22


def test_published_life_data(field_data):
    totals = [
        read.rows.select(
            (pl.col("failed") * pl.col("count")).sum(),
            (pl.col("age_hours") * pl.col("count")).sum().round(),
        ).row(0)
        for read in read_all(field_data / "life").values()
    ]
    assert totals == [(6, 1_014_146), (12, 344_440)]
