"""Saving a folder of clean CSV tables again, in the forms in which people really save them."""

import csv
import gzip
import io
import re
from datetime import datetime, timedelta
from functools import partial

import polars as pl
import xlsxwriter
import xlwt

from sparewise.schemas import tables

COLUMNS = {column.name: column for table in tables.TABLES.values() for column in table.columns}


def resave(source, target, form):
    """Write each CSV table of `source` to `target` in one of FORMS."""
    target.mkdir()
    found = {}
    for path in sorted(source.glob("*.csv")):
        with path.open(newline="", encoding="utf-8") as file:
            found[path.stem] = list(csv.reader(file))
    FORMS[form](target, found)
    return target


def text(
    target,
    found,
    *,
    change=lambda rows: rows,
    encoding="utf-8",
    start="",
    suffix=".csv",
    settings="",
    pack=bytes,
    **dialect,
):
    for number, rows in enumerate(found.values()):
        written = io.StringIO()
        csv.writer(written, **dialect).writerows(change(rows))
        content = pack((start + written.getvalue()).encode(encoding))
        (target / f"export {number}{suffix}").write_bytes(content)
    (target / "~$export 0.xlsx").write_bytes(b"\x05owner")
    if settings:
        (target / "sparewise.toml").write_text(f'[[source]]\nfile = "*"\n{settings}', "utf-16")


def cellwise(convert):
    def change(rows):
        columns = [COLUMNS.get(name) for name in rows[0]]
        return (
            [rows[0]]
            + [
                [convert(cell, column) if column else cell for cell, column in zip(row, columns)]  # noqa: B905
                for row in rows[1:]
            ]
        )

    return change


def is_number(cell, column):
    return column.is_number and re.fullmatch(r"\d+(\.\d+)?", cell)


def as_instant(cell, column):
    try:
        return datetime.fromisoformat(cell) if column.is_date else None
    except ValueError:
        return None


def grouped(cell, column, marks=",."):
    if not is_number(cell, column):
        return cell
    whole, _, fraction = cell.partition(".")
    number = f"{int(whole):,}.{fraction.ljust(2, '0')}".translate(str.maketrans(",.", marks))
    return f"${number}" if column.name == "unit_cost" else number


def untidy(cell, column):
    if not cell:
        return "N/A" if column.is_number else "-"
    is_code = column.kind in (tables.Kind.CHOICE, tables.Kind.FLAG)
    spelt = {"true": "Y", "false": "no", "standby": "SEC"}.get(cell, cell.title())
    return f"  {spelt if is_code else cell} "


def as_nsn(cell, column):
    is_niin = column.name == "niin" and re.fullmatch(r"\d{9}", cell)
    return f"5960-{cell[:2]}-{cell[2:5]}-{cell[5:]}" if is_niin else cell


def dates(write):
    return cellwise(lambda cell, col: write(at) if (at := as_instant(cell, col)) else cell)


def serial(instant):
    return repr((instant - datetime(1899, 12, 30)) / timedelta(days=1))


def as_report(rows):
    header = [name.replace("_", " ").title() for name in rows[0]]
    pages = []
    for number, first in enumerate(range(1, len(rows), 40), 1):
        pages += [["Quarterly logistics report"], [], ["", *header, "Remarks", "", "Remarks"]]
        pages += [["", *row, "seen", "", 'a 2" pipe'] for row in rows[first : first + 40]]
        pages += [[], ["", f"Page {number}"]]
    return [*pages, ["Grand Total", *[""] * len(header)]]


def without_trailing_blanks(rows):
    return [row[: max(place for place, cell in enumerate(row) if cell) + 1] for row in rows]


@cellwise
def as_excel_types(cell, column):
    """As Excel opens a CSV file: whatever looks like a number or a date becomes one."""
    is_id = column.kind in (tables.Kind.NIIN, tables.Kind.BLOCK) and cell.isdigit()
    return float(cell) if is_id or is_number(cell, column) else as_instant(cell, column) or cell


def xlsx(target, found):
    options = {"default_date_format": "dd/mm/yyyy"}
    with xlsxwriter.Workbook(target / "Tables.XLSX", options) as book:
        book.add_worksheet("Cover").write(0, 0, "Prepared for the supply officer")
        for rows in found.values():
            sheet = book.add_worksheet()
            sheet.write(0, 1, "A title")
            for number, row in enumerate(as_excel_types(rows), 2):
                sheet.write_row(number, 1, row)


def xls(target, found):
    book, as_date = xlwt.Workbook(), xlwt.easyxf(num_format_str="M/D/YY")
    for name, rows in found.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(as_excel_types(rows)):
            for place, cell in enumerate(row):
                sheet.write(number, place, cell, *[as_date] * isinstance(cell, datetime))
    book.save(target / "tables.xls")


def parquet(target, found):
    for name, rows in found.items():
        written = io.StringIO()
        csv.writer(written).writerows(rows)
        frame = pl.read_csv(written.getvalue().encode(), infer_schema_length=None)
        frame.write_parquet(target / f"{name}.PARQUET")


def changed(change, **options):
    return partial(text, change=change, **options)


DATE_FORMS = {
    "month first": changed(
        dates(lambda at: f"{at:%m/%d/%Y %I:%M:%S %p}"), settings='date_format = "month-first"'
    ),
    "day first": changed(
        dates(lambda at: f"{at:%d/%m/%Y %H:%M:%S}"), settings='date_format = "%d/%m/%Y"'
    ),
    "named months": changed(dates(lambda at: f"{at:%d%b%y:%H:%M:%S}".upper())),
    "zones": changed(dates(lambda at: f"{at + timedelta(hours=2):%Y-%m-%dT%H:%M:%S}+02:00")),
    "Excel serials": changed(dates(serial)),
}
FORMS = {
    "byte-order mark, upper-case extension": partial(text, encoding="utf-8-sig", suffix=".CSV"),
    "UTF-16 with tabs": partial(text, encoding="utf-16", delimiter="\t", suffix=".txt"),
    "UTF-16 without a mark": partial(text, encoding="utf-16-be"),
    "Windows code page": partial(text, encoding="cp1252", start="\u00dcbersicht\n"),
    "sep line and pipes": partial(text, delimiter="|", start="sep=|\n", lineterminator="\n"),
    "old Mac line ends, all quoted": partial(text, lineterminator="\r", quoting=csv.QUOTE_ALL),
    "gzip": partial(text, pack=gzip.compress, suffix=".csv.gz"),
    "paged report": changed(as_report),
    "short rows": changed(without_trailing_blanks),
    "case, padding and blank markers": changed(cellwise(untidy)),
    "thousands and currency": changed(cellwise(grouped)),
    "decimal commas": changed(cellwise(partial(grouped, marks=".,")), delimiter=";"),
    "NSNs": changed(cellwise(as_nsn)),
    **DATE_FORMS,
    "xlsx": xlsx,
    "xls": xls,
    "Parquet": parquet,
}
