from datetime import date, datetime, timedelta, timezone

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sparewise.schemas import InputError, tables

seeded = settings(derandomize=True, deadline=None, max_examples=60, database=None)
PARTS, EVENTS = tables.TABLES["parts"], tables.TABLES["events"]
COST, QUANTITY, DATE = PARTS["unit_cost"], PARTS["quantity"], EVENTS["date"]
instants = st.datetimes(datetime(1980, 1, 2), datetime(2060, 1, 1))


def parse(text, column, decimal=".", date_format=None, latest=date.max):
    style = tables.Style(decimal, tables.DateStyle(date_format, latest))
    return tables.parse_cell(text, column, style)


@pytest.mark.parametrize(
    ("written", "niin"),
    [
        *((text, "009858983") for text in ("9858983", "00-985-8983", "5960-00-985-8983")),
        *((text, "009858983") for text in ("5960009858983", "5960 00 985 8983", "9858983.0")),
        *((text, "009858983") for text in ('="009858983"', "'009858983", "\u00a0985-8983 ")),
        ("5960\u201100\u2011985\u20118983", "009858983"),
        ("2320-ds-trk-0001", "DSTRK0001"),
        ("DS-TRK-0001", "DSTRK0001"),
        (" bearing cage ", "BEARING CAGE"),
        ("12-34", "12-34"),
        *((text, "DSTRK0001") for text in ("2320DSTRK0001", "2320-DSTRK0001")),
        ("5999-01-C12-3456", "01C123456"),
        # Thirteen characters, but the first four are the bearing's size and not a supply class.
        *((text, text) for text in ("6205-2RS1-C3GJN", "62052RS1C3GJN", "6205-ZZC3-EMQ01")),
        ("1234567890", "1234567890"),
        ("1E5", "1E5"),
    ],
)
def test_niin_forms(written, niin):
    assert tables.normalize_niin(written) == niin


@pytest.mark.parametrize("written", ["5.96001E+12", "5,96001e+12", "6E+12", "5.96E12"])
def test_niin_in_scientific_notation_has_lost_its_digits(written):
    with pytest.raises(InputError, match="lost its digits"):
        tables.normalize_niin(written)


@seeded
@given(st.integers(0, 10**9 - 1), st.integers(1000, 9999))
def test_niin_round_trips(number, supply_class):
    niin = f"{number:09d}"
    dashed = f"{niin[:2]}-{niin[2:5]}-{niin[5:]}"
    forms = [str(number), niin, dashed, f"{supply_class}{niin}", f"{supply_class}-{dashed}"]
    assert {tables.normalize_niin(form) for form in forms} == {niin}


@seeded
@given(
    st.integers(0, 10**12),
    st.sampled_from([("", "."), (",", "."), (" ", "."), ("'", "."), (".", ","), ("\u202f", ",")]),
    st.sampled_from(["{}", "${}", " $ {} ", "{} \u20ac", "USD {}", "+{}"]),
)
def test_money_round_trips(cents, marks, frame):
    thousands, decimal = marks
    written = f"{cents // 100:,}".replace(",", thousands) + f"{decimal}{cents % 100:02d}"
    assert parse(frame.format(written), COST, decimal) == cents / 100


@seeded
@given(st.floats(0, 1e15))
def test_any_float_round_trips(number):
    assert parse(repr(number), COST) == number


@pytest.mark.parametrize("written", ["3", "3.0", " 3.000 ", "3e0", "03", "2.9999999999999996"])
def test_counts(written):
    assert repr(parse(written, QUANTITY)) == "3"


@pytest.mark.parametrize(
    ("written", "reason"),
    [
        ("2.5", "not a whole number"),
        *((text, "negative") for text in ("-1", "1-", "(1)", "\u22121", "-$1")),
        *((text, "not a finite") for text in ("inf", "-Infinity", "NaN")),
        *(
            (text, "not a number")
            for text in ("3 or so", "1_000", "0x10", "1$2", "1 2", "50%", "1,5")
        ),
        *((text, "limit of 1,000,000") for text in ("1000001", "1e999")),
        ("#REF!", "error mark"),
    ],
)
def test_bad_counts(written, reason):
    with pytest.raises(tables.BadValueError, match=reason):
        parse(written, QUANTITY)


@pytest.mark.parametrize("written", ["", " ", "NA", "n/a", "-", "NULL", "#N/A", "None"])
def test_blank_markers(written):
    assert [parse(written, column) for column in (COST, DATE, PARTS["niin"])] == [None] * 3


def test_words_that_only_look_blank():
    assert parse("None", tables.TABLES["impact"]["part_impact"]) == "none"
    assert parse("na", EVENTS["asset"]) == "NA"
    assert parse("NA", PARTS["nomenclature"]) == "NA"


def test_flags_choices_and_shares():
    failed = tables.TABLES["lifetimes"]["failed"]
    assert {parse(text, failed) for text in ("yes", "Y", "1", "TRUE")} == {True}
    assert {parse(text, failed) for text in ("No", "n", "0", "false")} == {False}
    assert parse(" sec", tables.TABLES["rbd"]["redundancy"]) == "standby"
    assert parse("Non-Critical", EVENTS["severity"]) == "noncritical"
    assert parse("No Fault", EVENTS["action"]) == "no_fault"
    assert parse("60%", tables.TABLES["assets"]["duty_cycle"]) == 0.6


@pytest.mark.parametrize(
    ("written", "date_format", "meant"),
    [
        ("15JAN21", None, "2021-01-15"),
        ("15JAN2021:10:25:00", None, "2021-01-15 10:25"),
        ("Jul  5 2020 10:25PM", None, "2020-07-05 22:25"),
        ("Jul  5 2020 12:05:07:250AM", None, "2020-07-05 00:05:07.250"),
        ("Friday, January 15, 2021", None, "2021-01-15"),
        ("2021-01-15T23:30:00-05:00", None, "2021-01-16 04:30"),
        ("2021-01-15 10:00:00.1234567 UTC", None, "2021-01-15 10:00:00.123456"),
        ("20210115", None, "2021-01-15"),
        ("44211.75", None, "2021-01-15 18:00"),
        ("25569", "excel", "1970-01-01"),
        ("20366", "YYDDD", "2020-12-31"),
        ("5032", "YYDDD", "2005-02-01"),
        ("1015", "YDDD", "2021-01-15"),
        ("3200", "YDDD", "2013-07-19"),
        ("1/2/21 0:00", "month-first", "2021-01-02"),
        ("1.2.2021 10:30", "%d.%m.%Y", "2021-02-01 10:30"),
        ("2021-02-01 00:00:00", "%d.%m.%Y", "2021-02-01"),
        ("1112021", "%d%m%Y", "2021-11-01"),
    ],
)
def test_dates(written, date_format, meant):
    parsed = parse(written, DATE, date_format=date_format, latest=date(2023, 6, 30))
    assert parsed == datetime.fromisoformat(meant)


@pytest.mark.parametrize(
    ("written", "date_format"),
    [
        *((text, None) for text in ("2021-02-30", "2021", "21015", "Jan-21", "01/02/2021")),
        *((text, None) for text in ("9999-12-31", "1900-01-01", "2021-01-15 25:00", "10:25")),
        ("21366", "YYDDD"),
        ("2021366", "%Y%j"),
        ("13/01/2021", "month-first"),
    ],
)
def test_bad_or_ambiguous_dates_are_never_guessed(written, date_format):
    with pytest.raises(tables.BadValueError):
        parse(written, DATE, date_format=date_format)


@seeded
@given(instants, st.integers(-48, 56))
def test_dates_round_trip(instant, quarter_hours):
    second = instant.replace(microsecond=0)
    day = datetime(instant.year, instant.month, instant.day)
    zone = timezone(timedelta(minutes=15 * quarter_hours))
    zoned = (instant + zone.utcoffset(None)).replace(tzinfo=zone)
    serial = (second - datetime(1899, 12, 30)) / timedelta(days=1)
    assert parse(instant.isoformat(), DATE) == parse(zoned.isoformat(), DATE) == instant
    assert parse(f"{second:%b %d %Y %I:%M:%S%p}", DATE) == parse(repr(serial), DATE) == second
    assert parse(f"{second:%d/%m/%Y %H:%M:%S}", DATE, date_format="day-first") == second
    assert parse(f"{day:%m/%d/%y}", DATE, date_format="month-first") == day
    assert parse(f"{day:%d%b%y}", DATE) == parse(f"{day:%y%j}", DATE, date_format="YYDDD") == day


AWKWARD = [
    *("1", "0", "-0", "+1", "1.", ".5", "1e3", "1,000", "1.000", "1,5", " 1", "inf", "nan", "1e16"),
    *(
        "NA",
        "NULL",
        "NONE",
        "UNKNOWN",
        "N/A",
        "6E+12",
        "abc",
        "ABC-12-345",
        "AB-123-4567",
        "\u00df",
    ),
    *("009858983", "9858983", "2021-01-15", "21-01-15", "2021-02-30", "2021-01-15 10:25:60"),
    *("0021-01-15 10:25:00", "2021-01-15 10:25:00+02:00", "15/01/21", "15/01/2021", "9999-12-31"),
]


@pytest.mark.parametrize("copies", [300, 25_000])
@pytest.mark.parametrize(
    ("column", "first", "style"),
    [
        *((PARTS[name], "1", tables.Style()) for name in ("niin", "quantity", "unit_cost")),
        *(
            (EVENTS[name], "1", tables.Style())
            for name in ("asset", "serial", "job_id", "quantity")
        ),
        (COST, "1", tables.Style(decimal=",")),
        (DATE, "2020-01-01", tables.Style()),
        (DATE, "2020-01-01 10:00:00", tables.Style()),
        (DATE, "2020-01-01 10:00:00+01:00", tables.Style()),
        (DATE, "2020-01-01T10:00:00.25Z", tables.Style()),
        (DATE, "13/01/2020", tables.Style(dates=tables.DateStyle("day-first"))),
    ],
)
def test_whole_columns_agree_with_the_cell_parser(column, first, style, copies):
    def expected(cell):
        try:
            return tables.parse_cell(cell, column, style)
        except tables.BadValueError:
            return "bad"

    cells = [first, *AWKWARD, *(f"{n}" for n in range(250))]
    parsed = tables.parse_column(pl.Series([first] * copies + cells), column, style)
    found = zip(cells, parsed.values[copies:], strict=True)
    assert ["bad" if cell in parsed.errors else value for cell, value in found] == [
        expected(cell) for cell in cells
    ]


@settings(seeded, max_examples=40)
@given(st.text() | st.text("0123456789.,-/:+ eETZ$%()\"'=", max_size=20))
def test_any_text_is_a_value_or_a_named_fault(text):
    for column in EVENTS.columns:
        parsed = tables.parse_column(pl.Series([text]), column, tables.Style())
        assert parsed.values.dtype == column.dtype
        assert all(error.reason and error.remedy for error in parsed.errors.values())
