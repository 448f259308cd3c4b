"""Made-up logs of no known layout, each of the same use, read as `inspect` drafts them."""

from collections import Counter
from datetime import date, datetime

import pytest

import sparewise
from sparewise.pipelines import reading
from support.reading import read_source

USED = [
    (date(2022 + month // 12, month % 12 + 1, 15), part, 3 if month % 4 == 0 else 1)
    for part, months in (("SEAL", range(0, 24, 2)), ("HOSE", range(1, 24, 3)))
    for month in months
]
TOTALS = {"SEAL": 24, "HOSE": 12}
MONTHS = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"


def log(header, line, *others):
    lines = [line.format(day=d, part=p, n=n, job=j) for j, (d, p, n) in enumerate(USED, 4000)]
    return "\n".join([header, *lines, *others, ""])


def grouped_by_part():
    firsts = {part: day for day, part, _ in reversed(USED)}
    lines = (f"{part if firsts[part] == day else ''},{day},{n}\n" for day, part, n in USED)
    return "Material,Issue date,Qty\n" + "".join(lines)


def by_month(year, lead=""):
    used = {(part, day.month): n for day, part, n in USED if day.year == year}
    cells = {part: [str(used.get((part, m), 0)) for m in range(1, 13)] for part in TOTALS}
    return "".join(f"{lead}{part},{','.join(cells[part])}\n" for part in TOTALS)


LOGS = {
    "in and out": log("Date,SKU,Qty In,Qty Out", "{day},{part},,{n}", "2022-06-01,SEAL,50,"),
    "short codes": log(
        "TRL_TYPE,TRL_DATE,TRL_PART,TRL_QTY", "I,{day},{part},{n}", "RECV,2022-06-01,SEAL,50"
    ),
    "worded codes": log(
        "Item,Transaction Date,Transaction Quantity,Transaction Type",
        "{part},{day},-{n},WIP Issue",
        "SEAL,2022-06-01,50,PO Receipt",
        "SEAL,2022-06-01,-9,Subinventory Transfer",
        "SEAL,2022-06-01,-2,Miscellaneous issue",
        "SEAL,2022-06-02,2,WIP Return",
    ),
    "SAP's interface": log(
        "Material,GoodsMovementType,PostingDate,QuantityInBaseUnit",
        "{part},261,{day},{n}",
        "SEAL,101,2022-06-01,50",
    ),
    "German": log("Datum;Anlage;Artikel-Nr.;St\u00fcck", "{day:%d.%m.%Y};P1;{part};{n}"),
    "Dutch": log("Datum;Installatie;Artikelnummer;Aantal", "{day:%d-%m-%Y};P1;{part};{n}"),
    "unknown quantity": log("Date,Part,Darab", "{day},{part},{n}"),
    "with its stock": log("Vessel,Part No,Date Done,Used,In Stock", "STAR,{part},{day},{n},7"),
    "year and month": log("Year,Month,Part,Consumption", "{day.year},{day.month},{part},{n}"),
    "returns beside": log("Date,Part,Qty,Qty Returned", "{day},{part},{n},", "2022-06-01,SEAL,2,2"),
    "two parts a line": log(
        "Date,Part 1,Qty 1,Part 2,Qty 2", "{day},,,{part},{n}", "2022-06-01,SEAL,0,,"
    ),
    "deleted rows": log(
        "Date,Part,Qty,deleted_at", "{day},{part},{n},", "2022-06-01,SEAL,5,2022-06-02"
    ),
    "signs alone": log("Date,Part,Qty", "{day},{part},-{n}", "2023-12-20,SEAL,25"),
    "three decimals": log(
        "Material,MvT,Posting Date,Quantity,Amount in LC", '{part},261,{day},"-{n},000","-12,50"'
    ),
    "numbered lines": log("Item,Date,Spare code,Qty", "{job},{day},{part},{n}"),
    "planned and actual": log(
        "Date,Component,Stock code,Planned Qty,Actual Qty", "{day},ENGINE,{part},9,{n}"
    ),
    "words run together": log("ITEMNUM,ITEMQTY,REQUIREDATE", "{part},{n},{day}"),
    "with locations": log("Date,FuncLocation,Part,Used", "{day},W-01,{part},{n}"),
    "French": log("Date sortie;R\u00e9f\u00e9rence;Qt\u00e9", "{day:%d/%m/%Y};{part};{n}"),
    "grouped": grouped_by_part(),
}


def drafted(folder, files):
    """The rows of each table, from all the blocks that give it."""
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    assert [
        each for file in sparewise.inspect(folder, write=True).files for each in file.problems
    ] == []
    rows = {}
    for source in reading.survey([folder]).sources:
        read = read_source(source)
        assert read.faults.is_empty()
        assert not [code for code in read.codes if code.endswith(("_count", "s_not_read"))]
        rows.setdefault(source.table, []).extend(read.rows.to_dicts())
    return rows


def totals(events):
    used = Counter()
    for row in events:
        used[row["niin"]] += row["quantity"]
    return used


@pytest.mark.parametrize("shape", LOGS)
def test_each_gives_the_parts_used(tmp_path, shape):
    assert totals(drafted(tmp_path, {"export.csv": LOGS[shape]})["events"]) == TOTALS


def test_lines_under_their_work_order(tmp_path):
    text = log("Work order,Date,Asset,Part,Qty", "{job},{day},P1,{part},{n}\n,,,NUT,2")
    events = drafted(tmp_path, {"export.csv": text})["events"]
    assert totals(events) == TOTALS | {"NUT": 40}
    assert {row["asset"] for row in events} == {"P1"}


def test_movements_dated_by_their_documents(tmp_path):
    files = {
        "MSEG.csv": log("MBLNR,BWART,MATNR,MENGE", "{job},261,{part},{n}", "4000,101,SEAL,50"),
        "MKPF.csv": log("MBLNR,BLART,BUDAT", "{job},WA,{day:%Y%m%d}"),
    }
    assert totals(drafted(tmp_path, files)["events"]) == TOTALS


@pytest.mark.parametrize(
    "files",
    [
        {"use.csv": f"Year,Part,{MONTHS}\n{by_month(2022, '2022,')}{by_month(2023, '2023,')}"},
        {f"use {year}.csv": f"Part,{MONTHS}\n{by_month(year)}" for year in (2022, 2023)},
    ],
)
def test_months_whose_year_stands_elsewhere(tmp_path, files):
    rows = drafted(tmp_path, files)
    used = {
        (row["date"].year, row["date"].month, row["niin"], row["quantity"])
        for row in rows["events"]
    }
    assert used == {(day.year, day.month, part, n) for day, part, n in USED}
    ends = [row[name] for row in rows["assets"] for name in ("observed_from", "observed_to")]
    assert (min(ends), max(ends)) == (datetime(2022, 1, 1), datetime(2024, 1, 1))


def test_a_model_that_assets_and_parts_share_is_the_system(tmp_path):
    period = "2022-01-01,2024-01-01"
    files = {
        "assets.csv": f"asset,Type,observed_from,observed_to\nA,D9,{period}\nB,D11,{period}\n",
        "parts.csv": "Fits,niin,quantity\nD9,SEAL,1\nD11,SEAL,2\n",
    }
    for rows in drafted(tmp_path, files).values():
        assert [row["system"] for row in rows] == ["D9", "D11"]


def test_blank_stock_is_none(tmp_path):
    rows = drafted(tmp_path, {"stock.csv": "niin,Bin,on_hand\nSEAL,A1,2\nHOSE,A2,\n"})
    assert [row["niin"] for row in rows["stock"]] == ["SEAL"]


def test_a_parts_list_with_as_required_and_references(tmp_path):
    rows = drafted(tmp_path, {"parts.csv": "niin,quantity\nSEAL,2\nGLUE,A/R\nDRAWING,REF\n"})
    assert [row["quantity"] for row in rows["parts"]] == [2, 1, 0]
