import pytest

from support.reading import read_all
from support.resaving import FORMS, resave

# Made-up rows that use every column of every table.
CLEAN = {
    "parts": """system,block_id,niin,quantity,nomenclature,unit_cost,weight,volume,lead_time_days,\
repair_hours,min_spares,max_spares
S,421,009858983,1200,"Tube, 2"" long",1234.5,0.125,0.3333333333333333,30,1.5,0,9
S,B2,PUMP,1,,,,,,,,""",
    "rbd": """system,block_id,parent_id,name,installed,required,redundancy,children_required
S,421,,Radar,1,,active,1
S,B2,421,Cooling,3,2,standby,""",
    "impact": """system,niin,block_id,part_impact,block_impact
S,009858983,421,critical,major
S,PUMP,B2,none,minor""",
    "failure_metrics": """system,niin,start_date,end_date,energized_hours,critical_failures,\
noncritical_failures,total_failures,mtbf_hours,parts_per_system,prior_weight_failures
S,009858983,2020-01-02,2020-12-31,1234567.25,1,2,3,,2,
S,PUMP,,,,,,,65952,,0.5""",
    "events": """system,asset,niin,date,action,quantity,severity,position,serial,meter_hours,\
downtime_hours,job_id
S,DDG 1,009858983,2021-01-02 00:25:00,failure,2,noncritical,P1,X12,1500.5,3,J1
S,DDG 2,PUMP,2021-03-04 12:00:01,no_fault,,,,,,,""",
    "assets": """system,asset,observed_from,observed_to,duty_cycle,in_service_on
S,DDG 1,2020-01-02,2022-03-04,0.625,1995-06-07
S,DDG 2,2020-05-06,2022-07-08,,""",
    "installations": """system,niin,installed_on,removed_on,failed,failed_on,serial,asset,position
S,009858983,2020-01-02,2020-03-04,true,2020-03-01,X1,DDG 1,P1
S,PUMP,2020-01-02,,false,,,,""",
    "lifetimes": """system,niin,age_hours,failed,entry_age_hours,count
S,009858983,12345.678,true,100,1703
S,PUMP,459.5,false,,""",
    "stock": """system,niin,on_hand
S,009858983,1577
S,PUMP,0""",
}


def rows_by_table(folder):
    reads = read_all(folder).values()
    assert [read.faults.rows() for read in reads] == [[]] * len(CLEAN)
    return {read.table: read.rows.drop("row_number").rows() for read in reads}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clean")
    for name, text in CLEAN.items():
        (folder / f"{name}.csv").write_text(text + "\n")
    return folder, rows_by_table(folder)


@pytest.mark.parametrize("form", FORMS)
def test_every_table_gives_the_same_rows_in_every_form(tmp_path, clean, form):
    folder, expected = clean
    assert rows_by_table(resave(folder, tmp_path / "resaved", form)) == expected
