from datetime import datetime

import pytest

from sparewise.pipelines import reading
from sparewise.pipelines.reading.periods import periods_in
from sparewise.schemas import InputError
from support.cases import CASES, read_case, read_tables
from support.reading import read_all, read_text

WIDE = 'table = "events"\nperiods = true\nconstants = { asset = "S", action = "failure" }'
LOOKUP = 'table = "events"\nlookup = { file = "orders*.csv", key = "Job", their_key = "No" }'
LINES = "Job,niin,date\n007,A,2021-01-01\n8,B,2021-01-02\n"


def test_case_wide_demand():
    read = read_tables(CASES / "wide-demand")
    used = read["events"].rows.select("niin", "quantity").group_by("niin").sum().sort("niin")
    assert used.rows() == [("A-1", 7), ("B-2", 4)]
    assert read["parts"].values("niin", "unit_cost") == [("A-1", 12.5), ("B-2", 80)]
    year = (datetime(2024, 1, 1), datetime(2025, 1, 1))
    assert read["assets"].values("observed_from", "observed_to") == [year]


@pytest.mark.parametrize(
    ("headers", "start", "end"),
    [
        ("JAN96,FEB96,MAR96", "1996-01-01", "1996-04-01"),
        ("Mar-24,Feb-24,Jan-24,Total,2024", "2024-01-01", "2024-04-01"),
        ("202411,202412,202501", "2024-11-01", "2025-02-01"),
        ("dic 2023,ene 2024,Févr. 2024", "2023-12-01", "2024-03-01"),
        ("1/2024,2/2024,3/2024", "2024-01-01", "2024-04-01"),
        ("Usage 2021,Usage 2022,Usage 2023", "2021-01-01", "2024-01-01"),
        ("Q3 2024,2024-Q4,2025Q1", "2024-07-01", "2025-04-01"),
        ("2024-W01,2024-W02,2024-W03", "2024-01-01", "2024-01-22"),
        ("2024-01-01 00:00:00,2024-02-01 00:00:00,45352", "2024-01-01", "2024-04-01"),
        ("2024-01-31,2024-02-29,2024-03-31", "2024-01-01", "2024-04-01"),
        ("01/02/2024,01/03/2024,01/04/2024", "2024-02-01", "2024-05-01"),
        ("2024-01-01,2024-01-08,2024-01-15", "2024-01-01", "2024-01-22"),
    ],
)
def test_headers_of_periods(headers, start, end):
    periods = periods_in(["Item", "Price", *headers.split(",")])
    assert len(periods) == 3
    assert (f"{periods[0].start:%F}", f"{periods[-1].end:%F}") == (start, end)


def test_a_blank_is_no_demand_and_each_record_leads_back_to_its_cell(tmp_path):
    read = read_text(tmp_path, "niin,Jan-24,Feb-24,Mar-24\nA,,2,0\nB,-1,-,x\nTotal,-1,2,0\n", WIDE)
    assert read.values("row_number", "date", "quantity") == [(20_003, datetime(2024, 2, 15), 2)]
    assert read.fault_places == [(30_004, "Mar-24")]
    assert read.codes == ["totals_skipped", "negative_demand_left_out"]


def test_missing_periods_and_those_not_yet_filled_in_are_not_observed(tmp_path):
    content = "niin,Jan-24,Feb-24,Apr-24,May-24\nA,1,,0,\n"
    read = read_text(tmp_path, content, 'table = "assets"\nperiods = true')
    months = [
        (first.month, last.month) for first, last in read.values("observed_from", "observed_to")
    ]
    assert months == [(1, 3), (4, 5)]


@pytest.mark.parametrize(
    ("headers", "message"), [("Jan,Feb", "its year"), ("Jan-24,Jan-24", "two columns for")]
)
def test_periods_that_cannot_be_placed_are_refused(tmp_path, headers, message):
    with pytest.raises(InputError, match=message):
        read_text(tmp_path, f"niin,{headers}\nA,1,1\n", WIDE)


def test_case_order_to_equipment_join():
    (read,) = read_case("order-to-equipment-join").values()
    assert read.values("asset", "niin", "quantity", "action") == [
        ("DT-01", "HOSE-A", 1, "failure"),
        ("DT-02", "FILT-B", 2, "failure"),
        ("DT-02", "HOSE-A", 1, "failure"),
    ]
    assert "'CRM', 'PRM', any others count as failures" in read.notes


def test_a_lookup_takes_the_latest_row_for_a_key_and_a_change_is_read_again(tmp_path):
    (tmp_path / "orders_1.csv").write_text("Title\n\nNo;asset;action\n7;S;fail\n8;S;fail\n")
    first = read_text(tmp_path, LINES, LOOKUP)
    assert (first.values("asset", "action"), first.codes) == ([("S", "failure")] * 2, [])
    before = reading.survey([tmp_path]).sources[0].fingerprint
    (tmp_path / "orders_2.csv").write_text("action,No,asset\npreventive,8,T\n")
    assert read_all(tmp_path)["export.csv"].values("asset") == ["S", "T"]
    assert reading.survey([tmp_path]).sources[0].fingerprint != before


def test_keys_that_a_lookup_lacks_or_repeats_get_a_notice(tmp_path):
    (tmp_path / "orders.csv").write_text("No,asset,action\n7,S,fail\n7,T,fail\n")
    read = read_text(tmp_path, LINES, LOOKUP)
    assert read.codes == ["lookup_key_unknown", "lookup_key_repeated"]
    assert (read.values("asset"), read.fault_places) == (["T"], [(3, "asset"), (3, "action")])


@pytest.mark.parametrize(
    ("orders", "lines", "message"),
    [
        (None, LINES, "not in its folder"),
        ("Nr,asset\n7,S\n", LINES, "has no column 'No'"),
        ("No,asset,action\n7,S,fail\n", LINES.replace("Job", "Task"), "has no column 'Job'"),
    ],
)
def test_a_lookup_that_cannot_be_made_is_refused(tmp_path, orders, lines, message):
    if orders:
        (tmp_path / "orders.csv").write_text(orders)
    with pytest.raises(InputError, match=message):
        read_text(tmp_path, lines, LOOKUP)


def test_case_functional_location_tree():
    (read,) = read_case("functional-location-tree").values()
    assert read.values("parent_id") == [None, "W", "W-01", "W-01-001"]


@pytest.mark.parametrize(
    ("codes", "parents"),
    [
        ("W-1 W-10 W-1-A/2 W", ["W", "W", "W-1", None]),
        ("1 1.1 1.10 1.1.2", [None, "1", "1", "1.1"]),
        ("10 10LA 10LAB10", [None, "10", "10LA"]),
    ],
)
def test_a_tree_from_codes(tmp_path, codes, parents):
    content = "block_id,name\n" + "".join(f"{code},x\n" for code in codes.split())
    assert read_text(tmp_path, content, "tree = true").values("parent_id") == parents


def test_a_log_without_equipment_or_work_type_states_both_assumptions(tmp_path):
    read = read_text(tmp_path, "niin,date,quantity\nA,2021-01-01,2\n")
    assert read.values("asset", "action", "quantity") == [("SITE", "failure", 2)]
    assert read.codes == ["one_site_assumed", "every_issue_counts"]


def test_a_log_is_not_taken_for_one_site_beside_named_assets(tmp_path):
    (tmp_path / "assets.csv").write_text(
        "asset,observed_from,observed_to\nS,2020-01-01,2022-01-01\n"
    )
    (tmp_path / "log.csv").write_text("niin,date,quantity\nA,2021-01-01,2\n")
    with pytest.raises(InputError, match=r"assets\.csv names the assets"):
        read_all(tmp_path)
