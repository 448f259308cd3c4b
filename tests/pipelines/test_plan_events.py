"""Which runs are news. tests/pipelines/test_flows.py follows the events through a real server."""

from datetime import UTC, datetime, timedelta
from pathlib import Path

import sparewise
from sparewise.pipelines.plan_events import news, records_digest
from sparewise.schemas import Notice
from support.folders import write_folder
from support.stores import events

DB = Path("sparewise.duckdb")


def events_of(runs):
    """The names of each run's events. A run is a day, a plan and a digest of the records."""
    announced, names = None, []
    for day, plan, records in runs:
        now = datetime(2030, 1, 1, tzinfo=UTC) + timedelta(days=day)
        emitted, announced = news(announced, plan, records, now, silence_days=7)
        names.append([event.name.removeprefix("sparewise.") for event in emitted])
    return names


def test_each_change_is_announced_once(radar):
    def with_notice(code, effect, accepted=False):
        notice = Notice(code=code, effect=effect, text=code, remedy="", accepted=accepted)
        return plan.with_notices([notice])

    plan, longer = (sparewise.spares(days=days).with_notices([]) for days in (90, 180))
    runs_and_events = [
        ((0, plan, "a"), ["list.changed"]),
        ((7, plan, "a"), []),
        ((8, plan, "a"), ["records.stopped"]),
        ((9, with_notice("harmless", "none"), "a"), []),
        ((10, with_notice("known", "too_few", accepted=True), "b"), []),
        ((11, with_notice("grave", "too_few"), "b"), ["notice.raised"]),
        ((12, with_notice("grave", "too_few"), "b"), []),
        ((18, longer, "b"), ["list.changed", "records.stopped"]),
        ((19, with_notice("grave", "too_few"), "b"), ["list.changed", "notice.raised"]),
    ]
    runs, expected = zip(*runs_and_events, strict=True)
    assert events_of(runs) == list(expected)


def test_the_same_records_exported_again_have_not_arrived():
    def digest_after(**files):
        sparewise.ingest(write_folder(**files), system="S")
        return records_digest(DB, "S")

    first = digest_after(events=events(1, 2))
    assert digest_after(events=events(2, 1), events_again=events(2)) == first
    assert digest_after(events=events(2, 3)) != first


def test_a_corrected_serial_is_a_change_even_if_duckdb_hashes_the_two_alike():
    def digest_with(serial):
        log = f"asset,niin,date,action,serial\nA,PUMP,2024-01-01,failure,{serial}"
        sparewise.ingest(write_folder(serial, events=log), system="S", db=f"{serial}.duckdb")
        return records_digest(Path(f"{serial}.duckdb"), "S")

    assert digest_with("N1234568-0000010") != digest_with("N1234563-0000015")
