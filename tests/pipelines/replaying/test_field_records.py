"""Replays of real records, against lists made from the earlier records and counted directly."""

import pytest
from field_study import MONTHLY, load_kits, play_excavators, play_kits

import sparewise

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("name", MONTHLY)
def test_a_kit_replays_as_a_direct_count_does(name, field_data, tmp_path):
    records = MONTHLY[name]
    (direct,) = play_kits(tmp_path, field_data, name, only=slice(1), targets=[0.7])
    kit = {"KIT-1": range(0, records.items, records.items // 100)}
    months = records.months_fitted + 3 * records.quarters_played
    db = load_kits(tmp_path / "whole", field_data, name, kit, months)
    split = records.month(records.months_fitted)
    result = sparewise.replay(db=db, split=split, days=91.3, probability=0.7)
    assert result.lists[0].total_cost == pytest.approx(direct.size)
    assert tuple(each.survived == 1 for each in result.periods) == direct.survived


def test_titan_fails_its_replay(field_data):
    result = sparewise.run(field_data / "titan")
    assert result.replays[0].passed is False
    assert "replay_shortfall" in [notice.code for notice in result.systems[0].notices]


def test_a_year_of_the_excavators_replays_as_a_direct_count_does(field_data, tmp_path):
    (direct,) = play_excavators(tmp_path, field_data, years=[2009], targets=[0.7])
    result = sparewise.replay(
        db=tmp_path / "store.duckdb", split="2009-01-01", until="2010-01-01", probability=0.7
    )
    assert (result.windows, result.survived) == (len(direct.survived), sum(direct.survived))
