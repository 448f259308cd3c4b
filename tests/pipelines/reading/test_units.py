from datetime import time, timedelta

import openpyxl
import polars as pl
import pytest

from sparewise.schemas import InputError
from support.cases import read_case
from support.reading import read_one, read_text

LINE = "S,A,2021-01-01,failure"


def log(headers, *cells):
    return f"asset,niin,date,action,{headers}\n" + "".join(f"{LINE},{each}\n" for each in cells)


def test_case_unit_hint():
    read = read_case("unit-hint")["failure_metrics.csv"]
    assert (read.values("mtbf_hours"), read.codes) == ([7200], ["unit_converted"])


@pytest.mark.parametrize("case", ["downtime-minutes", "downtime-with-unit"])
def test_downtime_cases(case):
    assert read_case(case)["events.csv"].values("downtime_hours") == [1.5] * 12


def test_case_price_per_100():
    assert read_case("price-per-100")["parts.csv"].values("unit_cost") == [2.5, 40]


@pytest.mark.parametrize(
    ("header", "hours"),
    [
        ("MTBF (days)", 48),
        ("MTBF [d]", 48),
        ("mtbf_days", 48),
        ("MTBFDays", 48),
        ("MTBF in weeks", 336),
        ("Part MTBF, yrs", 17_532),
        ("MTBF (months)", 1461),
        ("MTBF (Tage)", 48),
        ("MTBF (1000 h)", 2000),
        ("MTBF khrs", 2000),
        ("MTBF (hrs)", 2),
    ],
)
def test_a_header_gives_the_unit(tmp_path, header, hours):
    assert read_text(tmp_path, f'niin,"{header}"\nA,2\n').values("mtbf_hours") == [hours]


@pytest.mark.parametrize(
    ("header", "cell", "column", "value"),
    [
        ("Lead time (weeks)", "6", "lead_time_days", 42),
        ("Lead time", "2 months", "lead_time_days", 60.875),
        ("Lead time (working days)", "10", "lead_time_days", 14),
        ("Lead time (min)", "10", "lead_time_days", None),
        ("MTTR mins", "45", "repair_hours", 0.75),
        ("Price per 100", "250", "unit_cost", 2.5),
        ("Price/1000", "250", "unit_cost", 0.25),
        ("Unit cost ($K)", "2.5", "unit_cost", 2500),
        ("Price", "$250/100", "unit_cost", 2.5),
        ("Price", "24 per dozen", "unit_cost", 2),
        ("Price", "$4 each", "unit_cost", 4),
        ("Price", "4 USD", "unit_cost", 4),
        ("Weight (kg)", "500 g", "weight", 0.5),
        ("Weight (lb)", "3", "weight", 3),
    ],
)
def test_units_in_a_parts_list(tmp_path, header, cell, column, value):
    read = read_text(tmp_path, f"niin,quantity,{header}\nA,1,{cell}\n")
    assert read.values(column) == [value and pytest.approx(value)]


def test_a_year_in_a_header_is_no_unit(tmp_path):
    settings = 'columns.energized_hours = "Run time last year"'
    read = read_text(tmp_path, "niin,failures,Run time last year\nA,1,500\n", settings)
    assert read.values("energized_hours") == [500]


def test_a_cell_gives_its_own_unit_whatever_the_header_says(tmp_path):
    cells = ["90", "1.5 Hrs", "1.5h", "1:30", "01:30:00", "1h 30m", "1 hr 30 min", "PT1H30M"]
    cells += ["5400 s", "0.0625 days", "0 days 01:30:00", "90m"]
    read = read_text(tmp_path, log("Downtime (min)", *cells * 20))
    assert read.values("downtime_hours") == pytest.approx([1.5] * 240)


def test_a_cell_with_an_unknown_unit_is_a_fault(tmp_path):
    read = read_text(tmp_path, "niin,mtbf\nA,300 cycles\nB,3 m\nC,1:75\nD,-2 days\n")
    assert [row for row, _ in read.fault_places] == [2, 3, 4, 5]


def test_bare_numbers_among_cells_in_another_unit_get_a_notice(tmp_path):
    assert read_text(tmp_path, log("Downtime", "90 min", "45")).codes == ["unit_missing"]
    assert read_text(tmp_path, log("Downtime", "1.5 h", "2")).codes == []


def test_a_workbook_s_durations(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["asset", "niin", "date", "action", "Downtime"])
    for cell in (timedelta(hours=1.5), time(1, 30), timedelta(hours=50.5), timedelta(days=70), 2):
        book.active.append([*LINE.split(","), cell])
    book.save(tmp_path / "log.xlsx")
    assert read_one(tmp_path).values("downtime_hours") == [1.5, 1.5, 50.5, 1680, 2]


def test_a_parquet_file_s_durations(tmp_path):
    frame = pl.DataFrame({"niin": ["A"], "mtbf": [timedelta(days=2, minutes=90)]})
    frame.write_parquet(tmp_path / "rates.parquet")
    assert read_one(tmp_path).values("mtbf_hours") == [49.5]


@pytest.mark.parametrize("header", ["Unit", "Downtime UoM", "Time unit", "X"])
def test_a_column_beside_gives_each_row_s_unit(tmp_path, header):
    read = read_text(tmp_path, log(f"Downtime,{header}", "90,MIN", "1.5,hours", "2 h,MIN", ","))
    assert read.values("downtime_hours") == [1.5, 1.5, 2, None]


def test_a_unit_column_belongs_to_one_amount(tmp_path):
    content = "niin,quantity,MTTR,Lead time,Lead time unit,Priority\nA,1,2,3,weeks,H\n"
    assert read_text(tmp_path, content).values("repair_hours", "lead_time_days") == [(2, 21)]


def test_an_unknown_unit_beside_is_a_fault(tmp_path):
    content, settings = "niin,mtbf,U\nA,2,days\nB,2,cycles\n", 'units.mtbf_hours = { column = "U" }'
    read = read_text(tmp_path, content, settings)
    assert (read.values("mtbf_hours"), read.fault_places) == ([48], [(3, "mtbf")])


def test_each_column_may_have_its_own_unit(tmp_path):
    settings = 'time_unit = "days"\nunits.downtime_hours = "minutes"'
    read = read_text(tmp_path, log("meter_hours,downtime_hours", "2,90"), settings)
    assert (read.values("meter_hours", "downtime_hours"), read.codes) == ([(48, 1.5)], [])


def test_a_setting_overrules_a_header_with_a_notice(tmp_path):
    read = read_text(tmp_path, "niin,MTBF (days)\nA,2\n", 'units.mtbf_hours = "hours"')
    assert (read.values("mtbf_hours"), read.codes) == ([2], ["unit_contradicts_header"])


def test_cycles_read_as_hours_get_a_notice(tmp_path):
    read = read_text(tmp_path, "niin,MTBF km\nA,2\n", 'columns.mtbf_hours = "MTBF km"')
    assert read.codes == ["unit_is_no_time"]


@pytest.mark.parametrize(
    ("settings", "message"),
    [('units.mtbf_hours = "dais"', "Give seconds"), ('units.niin = "days"', "does not apply")],
)
def test_a_wrong_unit_setting_is_refused(tmp_path, settings, message):
    with pytest.raises(InputError, match=message):
        read_text(tmp_path, "niin,mtbf\nA,2\n", settings)


@pytest.mark.parametrize(
    ("header", "cell", "price"),
    [
        ("per", "100", 2.4),
        ("PEINH", "1000", 0.24),
        ("Price unit", "0", 240),
        ("Price Unit", "100 EA", 2.4),
        ("Basis", "per 100", 2.4),
        ("Unit of Issue", "DZ", 20),
        ("UI", "HD", 2.4),
        ("Price Unit", "USD", 240),
    ],
)
def test_a_price_unit(tmp_path, header, cell, price):
    read = read_text(tmp_path, f"niin,quantity,price,{header}\nA,4,240,{cell}\n")
    assert read.values("quantity", "unit_cost") == [(4, pytest.approx(price))]


def test_a_price_from_a_value_and_its_quantity(tmp_path):
    content = "niin;quantity;Wert;Menge\nA;1;-1.250,00;-5\nB;1;0,00;0\nC;1;3.000,00;1.500\n"
    settings = 'columns.unit_cost = "Wert"\nunits.unit_cost = { total_for = "Menge" }'
    assert read_text(tmp_path, content, settings).values("unit_cost") == [250, None, 2]


def test_units_of_issue_become_single_items(tmp_path):
    read = read_text(tmp_path, log("Qty,UoM", "2,PR", "1,DZ", "3,EA", "2 dz,EA"))
    assert (read.values("quantity"), read.codes) == ([4, 12, 3, 24], ["units_of_issue_converted"])
    read = read_text(tmp_path, log("Qty,UoM", "2,PR"), 'units.quantity = "each"')
    assert (read.values("quantity"), read.codes) == ([2], [])


def test_units_that_cannot_be_converted_get_a_notice(tmp_path):
    read = read_text(tmp_path, "niin,on_hand,Unit\nA,2,BX\nOIL,1,L\nOIL,1,DR\n")
    assert read.codes == ["counted_in_packs", "units_of_issue_differ"]
    sized = read_text(tmp_path, "niin,on_hand,Of\nA,2,50\n", 'units.on_hand = { column = "Of" }')
    assert sized.values("on_hand") == [100]
