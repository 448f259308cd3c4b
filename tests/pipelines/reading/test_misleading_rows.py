import pytest

from sparewise.schemas import InputError
from support.reading import read_all, read_text

BY_SHIP = "Hull,niin,on_hand\nS1,A,1\nS2,A,1\n"
YEAR = "2020-01-01,2021-01-01"
WINDOWS = f"asset,observed_from,observed_to,duty_cycle\nS1,{YEAR},{{}}\nS2,{YEAR},\n"
BLOCKS = "block_id,parent_id,installed,required,redundancy\nT,,2,{},standby\n"
CLOSED = "ship,niin,Failure Date,Date Closed,Work Type\nS,A,2020-01-01,2020-09-01,Corrective\n"
METRICS = "uic,niin,energized_hours,failures,start_date\n1,A,9,1,2020-01-01\n2,A,8,7,2020-01-01\n"


@pytest.mark.parametrize(
    ("name", "content", "warning"),
    [
        ("stock.csv", BY_SHIP, "differ in 'Hull', which is not read, so they are added up as one"),
        ("parts.csv", "truck,niin,quantity\nS1,A,1\nS2,A,2\n", "as the parts of one ship"),
        ("rates.csv", METRICS, "Add those up in the file"),
        ("stock.csv", "niin,on_hand,Condition Code\nA,1,A\nA,5,F\n", "all count as ready to fit"),
        ("assets.csv", WINDOWS.format(0.2), "a blank duty_cycle is taken as 1"),
        ("rbd.csv", BLOCKS.format(""), "none of them stands by"),
        ("stock.csv", "niin,on_hand,Month\nA,3,Jan\nA,2,Feb\n", "all dates are added up"),
        ("parts.csv", "niin,quantity,Required\nA,4,3\n", "Redundancy goes in an rbd table"),
        ("parts.csv", "niin,quantity,Subsystem\nA,4,X\n", "Did you mean 'block_id'?"),
        ("rbd.csv", "block_id,parent_id,Total\nT,,2\n", "Did you mean 'installed'?"),
        ("log.csv", "asset,niin,date,action,Units\nS,A,2020-01-01,fail,4\n", "mean 'quantity'?"),
        ("assets.csv", WINDOWS.replace("duty_cycle", "Usage").format(1), "mean 'duty_cycle'?"),
        ("export.csv", "Part No,Qty,Completed\nA,3,2020-01-01\n", "though 'Completed' suggests"),
        ("export.csv", "Part No,Qty,Issue Date\nA,3,2020-01-01\n", "though 'Issue Date' suggests"),
        ("parts_used.csv", "Work Order,Part No,Qty\n7,A,3\n", "though 'Work Order' suggests"),
        ("export.csv", CLOSED, "date is read from 'Date Closed', not 'Failure Date'"),
        ("onboard_spares.csv", "NSN,Qty\nA,3\n", "is read as parts that are installed"),
    ],
)
def test_valid_rows_that_would_mislead_get_a_warning(tmp_path, name, content, warning):
    assert warning in read_text(tmp_path, content, name=name).notes


@pytest.mark.parametrize(
    ("name", "content", "settings"),
    [
        ("stock.csv", BY_SHIP, 'where = { Hull = ["S1"] }'),
        ("stock.csv", BY_SHIP.replace("S2", "s1 "), None),
        ("assets.csv", WINDOWS.format(""), None),
        ("rbd.csv", BLOCKS.format(1), None),
        ("spares.csv", "NSN,Qty\nA,3\n", 'table = "parts"'),
    ],
)
def test_there_is_no_warning_where_the_meaning_is_plain(tmp_path, name, content, settings):
    assert read_text(tmp_path, content, settings, name).notes == ""


def test_a_time_unit_that_contradicts_a_header_gets_a_warning(tmp_path):
    read = read_text(tmp_path, "niin,MTBF (hrs)\nA,100\n", 'time_unit = "days"')
    assert read.values("mtbf_hours") == [2400]
    assert "'MTBF (hrs)' is read in days" in read.notes


def test_a_subsystem_is_not_offered_as_the_system(tmp_path):
    assert "'system'" not in read_text(tmp_path, "niin,on_hand,Subsystem\nA,4,X\n").notes


@pytest.mark.parametrize(
    ("table", "headers", "cells"),
    [
        ("installations", "install date,failure date", "2019-01-01,2020-01-01"),
        ("lifetimes", "age_hours,failed", "500,no"),
        ("failure_metrics", "operating hours,failures", "500,7"),
    ],
)
def test_work_order_headers_do_not_turn_other_records_into_a_log(tmp_path, table, headers, cells):
    content = f"ship,niin,Job,Date Closed,WO Type,{headers}\nS,A,1,2020-01-01,Corrective,{cells}\n"
    with pytest.raises(InputError, match=f"fits both events and {table}"):
        read_text(tmp_path, content)
    (tmp_path / "export.csv").unlink()
    assert read_text(tmp_path, content, name=f"{table}.csv").table == table


@pytest.mark.parametrize(
    ("first", "is_warned"),
    [('decimal = "."', True), ('where = { Type = "B" }', False), ('columns.niin = "Type"', False)],
)
def test_a_block_that_reads_the_rows_of_another_again_gets_a_warning(tmp_path, first, is_warned):
    (tmp_path / "log.csv").write_text("asset,niin,date,action,Type\nS,A,2020-01-01,fail,A\n")
    (tmp_path / "sparewise.toml").write_text(
        f'[[source]]\nfile = "*.csv"\n{first}\n'
        '[[source]]\nfile = "log.csv"\nwhere = { Type = "A" }'
    )
    assert ("are not merged" in read_all(tmp_path)["log.csv"].notes) == is_warned


def test_a_code_that_only_just_misses_where_gets_a_warning(tmp_path):
    types = ["breakdown", "Break-down", "Planned"]
    content = "niin,on_hand,Type\n" + "".join(f"A,1,{each}\n" for each in types)
    read = read_text(tmp_path, content, 'where = { Type = "Breakdown" }')
    assert read.rows.height == 1
    assert "leaves out the rows with 'Break-down'" in read.notes
    assert read.notes.count("leaves out") == 1
