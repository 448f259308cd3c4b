"""A later export corrects an earlier one."""

from pathlib import Path

import pytest

import sparewise
from support.folders import write_folder
from support.stores import codes, event_days, events, rows

HEADER = "asset,niin,date,action,job_id,quantity"


def export(*lines):
    """Each line is a job, its month and day, and a quantity."""
    cells = (line.split() for line in lines)
    return "\n".join([HEADER, *(f"A,P,2024-{day},failure,{job},{n}" for job, day, n in cells)])


def stored():
    sql = "SELECT concat_ws(' ', job_id, strftime(date, '%m-%d'), quantity) FROM core.events"
    return sorted(line for (line,) in rows(sql))


def block(setting):
    return f'[[source]]\nfile = "*.csv"\n{setting}'


def motors():
    return rows("SELECT date::DATE::VARCHAR FROM core.events WHERE niin = 'MOTOR-3'")


def test_a_part_given_back_in_the_next_export(case):
    assert codes(sparewise.ingest(case("returned-part"))) == []
    assert motors() == []


def test_a_redated_job_counts_once(case):
    assert codes(sparewise.ingest(case("redated-job"))) == ["jobs_redated"]
    assert motors() == [("2025-01-14",)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kept", "replaced", "later", "noticed"),
    [
        (["J2 01-02 1"], ["J1 01-05 2"], ["J1 01-05 1", "J3 02-01 1"], ["jobs_corrected"]),
        ([], ["0471 01-05 2"], ["471 01-05 1", "J3 02-01 1"], ["jobs_corrected"]),
        # The later export begins between two draws of one job.
        (["J1 01-30 1"], ["J1 02-02 1"], ["J1 02-02 1", "J2 02-20 1"], []),
        (["J1 01-03 1", "J1 01-20 1"], [], ["J1 02-07 1"], ["jobs_continued"]),
        # A list of corrections lies within the export that it corrects.
        (["J1 01-01 1", "J3 03-03 1"], ["J2 02-02 1"], ["J2 02-02 4"], ["jobs_corrected"]),
    ],
)
def test_a_jobs_lines_in_two_exports(kept, replaced, later, noticed):
    result = sparewise.ingest(write_folder(a=export(*kept, *replaced), b=export(*later)))
    assert (stored(), codes(result)) == (sorted(kept + later), noticed)


@pytest.mark.parametrize(
    ("earlier", "later"), [("j7", "J7"), ("J7", "j7"), ("007", "7"), ("\u00ff7", "\u01787")]
)
def test_a_short_export_finds_its_job_in_a_long_one_however_it_is_spelt(earlier, later):
    others = [f"A{number} 01-01 1" for number in range(9)]
    sparewise.ingest(
        write_folder(a=export(*others, f"{earlier} 01-05 2"), b=export(f"{later} 01-06 1"))
    )
    assert stored() == sorted([*others, f"{later} 01-06 1"])


def test_long_ids_that_duckdb_hashes_alike_are_told_apart():
    one, other = "N1234568-0000010", "N1234563-0000015"

    def log(serial, *jobs):
        lines = [f"J1,{serial}", *(f"{job}," for job in jobs)]
        return "\n".join(
            [
                "asset,niin,date,action,job_id,serial",
                *(f"A,P,2024-01-05,failure,{x}" for x in lines),
            ]
        )

    sparewise.ingest(write_folder(a=log(one), b=log(other) + "\nA,P,2024-02-01,failure,J2,"))
    assert rows("SELECT serial FROM core.events WHERE job_id = 'J1'") == [(other,)]

    tables = {"a": log("S", one, one, other), "b": log("S", one, other, other)}
    sparewise.ingest(write_folder("more", **tables), system="OTHER")
    counts = "SELECT job_id, count(*) FROM core.events WHERE system = 'OTHER' GROUP BY 1"
    assert dict(rows(counts)) == {"J1": 1, one: 2, other: 2}


def test_the_later_export_is_the_one_that_ends_later_whatever_its_name_or_load():
    sparewise.ingest(write_folder(feb=export("J1 01-05 1", "J2 02-05 1")))
    load = sparewise.ingest(write_folder(jan=export("J1 01-05 3")))
    assert stored() == ["J1 01-05 1", "J2 02-05 1"]
    assert "jobs_corrected" in codes(sparewise.ingest("data"))
    sparewise.forget(load.load_id - 1)
    assert stored() == ["J1 01-05 3"]


def test_with_append_a_jobs_later_line_is_another_draw():
    sparewise.ingest(write_folder(a=export("J1 01-30 1"), b=export("J1 02-02 1")))
    assert stored() == ["J1 02-02 1"]
    assert codes(sparewise.ingest(write_folder(toml=block("append = true")))) == []
    assert stored() == ["J1 01-30 1", "J1 02-02 1"]


def test_the_newest_export_may_be_the_truth_for_its_days():
    other_ship = events(3, 6).replace("A,", "B,")
    folder = write_folder(a=events(1, 3, 3, 5, 7), b=events(3, 4, 9), other=other_ship)
    assert "rows_not_exported_again" in codes(sparewise.ingest(folder))
    result = sparewise.ingest(write_folder(toml=block("newest_wins = true")))
    assert rows("SELECT day(date) FROM core.events WHERE asset = 'A' ORDER BY 1") == [
        (1,),
        (3,),
        (4,),
        (9,),
    ]
    assert event_days() == [1, 3, 3, 4, 6, 9]
    assert "withdraws 3 rows" in "".join(result.warnings)


def test_two_orders_for_one_failure_are_noticed_and_can_be_merged(case):
    folder = case("two-orders-one-failure")
    (notice,) = sparewise.ingest(folder).notices
    assert "merge_within_hours" in notice.remedy
    write_folder(folder, toml='[[source]]\nfile = "events.csv"\nmerge_within_hours = 2')
    assert codes(sparewise.ingest(folder)) == ["orders_merged"]
    assert rows("SELECT list(job_id ORDER BY date) FROM core.events") == [
        ([f"A{n}" for n in range(1, 7)],)
    ]


def test_merging_keeps_the_largest_order_and_spares_other_positions():
    lines = [
        *("01-01 08:00,failure,J1,1,", "01-01 09:00,failure,J2,1,", "01-01 09:00,failure,J2,2,"),
        *("02-01 08:00,failure,J3,1,PORT", "02-01 09:00,failure,J4,1,STBD"),
        *("03-01 08:00,failure,J5,1,", "03-01 10:01,failure,J6,1,"),
    ]
    log = "\n".join([f"{HEADER},position", *(f"A,P,2024-{line}" for line in lines)])
    sparewise.ingest(write_folder(log=log, toml=block("merge_within_hours = 2")))
    assert [line.split()[0] for line in stored()] == ["J2", "J2", "J3", "J4", "J5", "J6"]


def test_rows_that_differ_in_an_unread_column_are_not_identical(case):
    assert "identical_rows" not in codes(sparewise.ingest(case("false-identical-rows")))


@pytest.mark.parametrize(
    ("earlier", "later", "kept", "noticed"),
    [
        ([], ["W2,02-10,Cancelled"], "W1 W3", ["jobs_corrected"]),
        ([], ["W2,02-10,Cancelled", "W2,02-10,Done"], "W1 W2 W3", []),
        ([], ["w2,03-01,Cancelled"], "W1 W3", ["jobs_cancelled"]),
        ([], ["W0,02-01,Done", "W2,03-01,Cancelled"], "W0 W1 W3", ["jobs_corrected"]),
        (["W2,02-12,Open"], ["W2,03-01,Cancelled"], "W1 W2 W2 W3", ["jobs_may_be_cancelled"]),
        (["W1,01-06,Receipt"], ["W2,03-01,Receipt"], "W1 W2 W3", ["jobs_may_be_cancelled"]),
        (["W2,02-20,Receipt"], ["W2,02-20,Receipt"], "W1 W2 W3", []),
    ],
)
def test_a_line_that_the_next_export_cancels(earlier, later, kept, noticed):
    def log(*lines):
        cells = (line.split(",") for line in lines)
        body = (f"A,P,2024-{day},failure,{job},{status}\n" for job, day, status in cells)
        return "asset,niin,date,action,job_id,Status\n" + "".join(body)

    folder = Path("logs")
    folder.mkdir()
    (folder / "sparewise.toml").write_text(
        block('where.Status = { not = ["Cancelled", "Receipt"] }')
    )
    (folder / "february.csv").write_text(log("W1,01-05,Done", "W2,02-10,Open", *earlier))
    (folder / "march.csv").write_text(log(*later, "W3,03-15,Done"))
    assert [code for code in codes(sparewise.ingest(folder)) if "jobs" in code] == noticed
    assert [line.split()[0] for line in stored()] == kept.split()


def test_an_export_of_nothing_but_a_cancellation():
    header = "asset,niin,date,action,job_id,Status\n"
    folder = write_folder(
        toml=block('where.Status = { not = ["Cancelled"] }'),
        log1=header + "A,P,2024-01-05,failure,W1,Done\nA,P,2024-02-10,failure,W2,Open",
    )
    sparewise.ingest(folder)
    write_folder(folder, log2=header + "A,P,2024-03-01,failure,W2,Cancelled")
    assert "jobs_cancelled" in codes(sparewise.ingest(folder))
    assert stored() == ["W1 01-05 1"]
