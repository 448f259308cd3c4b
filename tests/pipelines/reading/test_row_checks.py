from datetime import datetime

import pandera.errors
import polars as pl
import pytest

from sparewise.schemas import tables
from support.reading import read_text

METRICS = "niin,energized_hours,critical_failures,noncritical_failures,total_failures,mtbf_hours"
STAYS = "niin,installed_on,removed_on,failed,failed_on"
ASSETS = "asset,observed_from,observed_to,duty_cycle"


@pytest.mark.parametrize(
    ("header", "row", "column", "reason"),
    [
        ("block_id,parent_id,installed,required", "A,,2,3", "required", "above installed"),
        ("block_id,parent_id,installed,required", "A,,,2", "required", "above installed"),
        ("block_id,parent_id,installed,required", "A,,x,2", "installed", "not a number"),
        ("block_id,parent_id,installed,required", "A,,2,0", "required", "above zero"),
        ("niin,quantity,min_spares,max_spares", "A,1,3,2", "min_spares", "above max_spares"),
        ("niin,quantity,lead_time_days", "A,1,40000", "lead_time_days", "36,500"),
        (METRICS, "A,-5,1,,,", "energized_hours", "negative"),
        (METRICS, "A,10,1,1,3,", "total_failures", "do not add up"),
        (METRICS, "A,10,,4,3,", "total_failures", "do not add up"),
        (METRICS, "A,0,1,,,", "energized_hours", "zero energized hours"),
        (METRICS, "A,10,,,,", "energized_hours", "neither"),
        (METRICS, "A,,,,,0", "mtbf_hours", "above zero"),
        ("niin,mtbf,start_date,end_date", "A,9,2021-02-01,2021-01-01", "end_date", "before"),
        (ASSETS, "A,2021-01-01,2020-01-01,1", "observed_to", "before"),
        (ASSETS, "A,2020-01-01,2021-01-01,60", "duty_cycle", "limit of 1"),
        (ASSETS, "A,2020-01-01,2021-01-01,0", "duty_cycle", "above zero"),
        (STAYS, "A,2021-01-02,2021-01-01,,", "removed_on", "before"),
        (STAYS, "A,2021-01-02,,,2021-01-01", "failed_on", "before"),
        (STAYS, "A,2021-01-02,,no,2021-01-03", "failed", "yet failed_on"),
        (STAYS, "A,2021-01-02,,yes,", "failed", "says when"),
        (STAYS, "A,,2021-01-02,yes,", "installed_on", "blank"),
        ("niin,age_hours,failed,entry_age_hours", "A,5,1,6", "entry_age_hours", "above age"),
        ("asset,niin,date,action", "S,A,2021-01-01,failur", "action", "Did you mean 'failure'"),
    ],
)
def test_each_bad_row_has_one_fault(tmp_path, header, row, column, reason):
    read = read_text(tmp_path, f"{header}\n{row}\n")
    assert read.fault_places == [(2, column)]
    assert reason in " ".join(read.faults.row(0)[3:])
    assert (read.raw.height, read.rows.height) == (1, 0)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("niin,quantity,unit_cost", "A,0,0"),
        (METRICS, "A,,1,2,3,500"),
        (METRICS, "A,0,0,0,0,"),
        (STAYS, "A,2021-01-02,2021-01-02,yes,"),
        (STAYS, "A,2021-01-02,2021-03-01,,2021-02-01"),
        ("niin,age_hours,failed", "A,0,yes"),
    ],
)
def test_edge_cases_that_are_valid(tmp_path, header, row):
    read = read_text(tmp_path, f"{header}\n{row}\n")
    assert (read.rows.height, read.faults.height) == (1, 0)


def test_all_faults_are_listed_with_the_file_s_own_header_and_value(tmp_path):
    read = read_text(tmp_path, "Parts list\n\nNSN,Qty,Unit Price\nA,x,-1\nB,1,2\n,1,2\n")
    assert read.faults.select("row_number", "column_name", "value").rows() == [
        (4, "Qty", "x"),
        (4, "Unit Price", "-1"),
        (6, "NSN", None),
    ]
    assert read.values("row_number", "niin") == [(5, "B")]


def test_defaults_and_types(tmp_path):
    read = read_text(tmp_path, "block_id,parent_id,installed,required\nA,,,\nB,A,3,all\n")
    assert read.rows.rows() == [
        (2, None, "A", None, None, 1, None, "active", None, 0, 0),
        (3, None, "B", "A", None, 3, None, "active", None, 0, 0),
    ]
    assert read.rows.dtypes[1:] == [column.dtype for column in tables.TABLES["rbd"].columns]


def test_failure_dated_on_the_day_of_a_timed_install_is_at_age_zero(tmp_path):
    read = read_text(tmp_path, f"{STAYS}\nA,2021-01-02 10:00,,,2021-01-02\n")
    assert read.values("failed", "failed_on") == [(True, datetime(2021, 1, 2, 10))]


def test_failures_in_rejected_rows_are_counted(tmp_path):
    rows = "S,A,never,failure,3\nS,A,never,preventive,5\nS,A,2021-01-01,failure,x\n"
    assert read_text(tmp_path, "asset,niin,date,action,quantity\n" + rows).failures_set_aside == 4


def test_raw_keeps_the_text_and_the_other_columns(tmp_path):
    read = read_text(tmp_path, "nsn,on hand,Bin,,Bin\n 985-8983 ,3.0,a,b,c\nA,1,,,\n")
    assert read.raw.rows() == [
        (2, None, " 985-8983 ", "3.0", '{"Bin":"a","column 4":"b","Bin (2)":"c"}'),
        (3, None, "A", "1", None),
    ]


def test_na_is_a_parent_only_if_it_is_a_block(tmp_path):
    assert read_text(tmp_path, "block_id,parent_id\nA,NA\nB,A\n").values("parent_id") == [None, "A"]
    assert read_text(tmp_path, "block_id,parent_id\nNA,\nB,NA\n").values("parent_id") == [
        None,
        "NA",
    ]


def test_the_pandera_schema_itself_refuses_bad_rows(tmp_path):
    rows = read_text(tmp_path, "block_id,parent_id\nA,\n").rows
    for change in (pl.lit(2, pl.Int64).alias("required"), pl.lit("warm").alias("redundancy")):
        with pytest.raises(pandera.errors.SchemaErrors):
            tables.schema("rbd").validate(rows.with_columns(change), lazy=True)
