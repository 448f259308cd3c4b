"""Files that are still arriving, on a clock that the test moves."""

import time
from pathlib import Path
from types import SimpleNamespace

import pytest

import sparewise
from sparewise.pipelines import loading, steps
from support.folders import write_folder
from support.stores import event_days, events


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(ahead=0.0, on_sleep=lambda: None)

    def sleep(seconds):
        clock.ahead += seconds
        clock.on_sleep()

    def now():
        return time.time() + clock.ahead

    monkeypatch.setattr(
        loading.arriving_files, "time", SimpleNamespace(time=now, monotonic=now, sleep=sleep)
    )
    return clock


def load_unattended(folder):
    return steps.load_folder(folder, Path("sparewise.duckdb").resolve(), None, None, [], True)


def test_an_unattended_load_waits_for_the_rest_of_a_file(clock):
    folder = write_folder(log=events(1))
    clock.on_sleep = lambda: write_folder(log=events(1, 2))
    load_unattended(folder)
    assert event_days() == [1, 2]


def test_a_cut_off_file_may_pass_while_fresh_and_is_bad_data_once_old(clock):
    folder = write_folder(log=events(1))
    (folder / "more.xlsx").write_bytes(b"PK\x03\x04 and no more")
    with pytest.raises(sparewise.TemporaryError, match="may not have finished arriving"):
        load_unattended(folder)
    clock.ahead += 60
    with pytest.raises(sparewise.InputError, match=r"more\.xlsx"):
        load_unattended(folder)
