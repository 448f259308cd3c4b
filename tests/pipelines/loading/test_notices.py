"""No record is lost, or counted twice, without a word."""

from pathlib import Path

import pytest

import sparewise
from support.folders import write_folder
from support.stores import PARTS, event_days, events, rows, shelf, stock

JOBS = "asset,niin,date,action,job_id"
COUNTS = "niin,energized_hours,total_failures"


def load(**tables):
    noticed = sparewise.ingest(write_folder(**tables)).notices
    return "\n".join(f"{notice.text} {notice.remedy}" for notice in noticed)


def jobs(**day_of_job):
    lines = (f"A,PUMP,2024-01-{day:02},failure,{job}" for job, day in day_of_job.items())
    return "\n".join([JOBS, *lines])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("later", "row"),
    [
        (jobs(J2=5, J4=9, J5=12), 4),  # a cancelled job
        (jobs(J2=5, J3=7, J4=9).replace("PUMP,2024-01-07", "SEAL,2024-01-07"), 4),
        (
            jobs(j4=9, J5=12).replace("j4", "0 j-4"),
            5,
        ),  # the only job in common is spelt another way
    ],
)
def test_a_record_that_a_later_export_changes_or_drops_is_named(later, row):
    load(early=jobs(J1=1, J2=5, J3=7, J4=9))
    warning = load(late=later)
    assert (
        f"early.csv has 1 row that late.csv lacks, though it covers the same days (row {row})"
        in (warning)
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "later",
    [
        jobs(J2=5, J3=7, J4=9, J5=12),
        jobs(J3=7, J4=9),  # begins between two jobs of one day
        jobs(K1=9, K2=12),  # another job on the same part and day
        jobs(K1=2, K2=8).replace("A,", "B,"),
        jobs(K1=2, K2=8).replace("PUMP", "SEAL"),
        jobs(K1=5, K2=9).replace("failure", "preventive"),
    ],
)
def test_exports_that_agree_or_are_about_other_things_get_no_warning(later):
    early = jobs(J1=1, J2=5, J3=7, J4=9) + "\nA,VALVE,2024-01-07,failure,J9" * ("J2" not in later)
    assert load(early=early, late=later) == ""


def test_a_record_whose_down_time_is_only_in_the_earlier_export_is_not_missed():
    header, *lines = jobs(J1=1, J2=5, J3=7).splitlines()
    early = "\n".join([f"{header},downtime_hours", *(f"{line},2" for line in lines)])
    assert load(early=early, late=jobs(J1=1, J2=5, J3=7, J4=9)) == ""
    assert "early.csv has 1 row that third.csv lacks" in load(third=jobs(J1=1, J3=7))


def test_a_whole_number_with_a_point_is_the_same_job():
    load(a=jobs(J=1).replace(",J", ",4711"), b=jobs(J=1, K=2).replace(",J", ",4711.0"))
    assert event_days() == [1, 2]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("asset,niin,date,action", "A,P,2024-01-{0:02},failure"),
        ("niin,installed_on,failed", "P,2024-01-{0:02},false"),
        (f"{COUNTS},start_date,end_date", "P,9,1,2024-01-{0:02},2024-01-{0:02}"),
    ],
)
def test_saving_a_later_period_over_a_file_says_what_no_longer_counts(header, row):
    def export(*days):
        return "\n".join([header, *map(row.format, days)])

    load(export=export(1, 2, 3))
    assert load(export=export(1, 2, 3, 4)) == ""
    warning = load(export=export(3, 4, 5))
    assert "export.csv no longer has 2 rows outside 2024-01-03 to 2024-01-05" in warning
    assert "append = true" in warning
    assert load() == warning
    assert "no longer has 3 rows" in load(export=export(3, 4))
    sparewise.forget("export.csv")
    assert load() == ""


def test_a_log_that_is_emptied_says_so_but_one_that_is_rotated_does_not():
    load(log=events(1, 2))
    Path("data/log.csv").rename("data/old.csv")
    assert load(log=events(3)) == ""
    assert "log.csv no longer has 1 row" in load(log=events())


def test_a_snapshot_that_displaces_another_file_names_it():
    folder = write_folder(fore=stock(A=1), aft=stock(B=2))
    sparewise.ingest(folder / "fore.csv")
    (warning,) = sparewise.ingest(folder / "aft.csv").warnings
    assert "no longer count" in warning
    assert "fore.csv" in warning
    assert shelf() == {"B": 2}
    assert (load(), shelf()) == ("", {"A": 1, "B": 2})


def test_undated_counts_in_two_files_are_not_merged_or_added_silently():
    load(first=f"{COUNTS}\nP,8760,0\nQ,8760,1")
    assert "second.csv has 1 row that another" in load(second=f"{COUNTS}\nP,8760,0\nR,10,1")
    assert "first.csv, third.csv have NIINs in common" in load(third=f"{COUNTS}\nQ,17520,3")


def test_dated_counts_and_bare_mtbfs_in_two_files_get_no_warning():
    dated = f"{COUNTS},start_date,end_date\nP,9,1,2024-01-01,2024-01-31"
    more = f"{dated}\nP,9,1,2024-02-01,2024-02-28"
    assert load(a=dated, b=more, c="niin,mtbf\nQ,5", d="niin,mtbf\nQ,5\nR,6") == ""


def test_twins_of_one_name_in_two_folders_are_named():
    folders = [write_folder(ship, stock=stock(A=1)) for ship in ("one", "two")]
    (warning,) = sparewise.ingest(folders).warnings
    assert f"{Path('two/stock.csv').resolve()} has the same content" in warning


@pytest.mark.parametrize("settings", ["", '[plan]\nsystem = "{}"'])
def test_two_systems_folders_are_not_merged_into_the_first(settings):
    folders = [
        write_folder(name, parts=f"niin,quantity\n{name},1", toml=settings.format(name))
        for name in ("crane", "winch")
    ]
    with pytest.raises(sparewise.InputError, match=r"crane.*winch"):
        sparewise.ingest(folders)
    assert sparewise.ingest(folders, system="DECK").systems == ("DECK",)


def test_a_later_folder_keeps_its_system_and_its_stand_in_stock_out():
    settings = '[plan]\nsystem = "PLANT"\nstock = "wish.csv"'
    first = write_folder("logs", log=events(1))
    second = write_folder("lists", parts=PARTS, wish=stock(PUMP=9), toml=settings)
    assert sparewise.ingest([first, second]).systems == ("PLANT",)
    assert rows("FROM core.stock") == []
