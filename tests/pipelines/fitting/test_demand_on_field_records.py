"""Whether lists keep their promise on real records. benchmarks/field_study.py has the rest."""

from pathlib import Path

import pytest
from field_study import load_kits, play_kits, summary

import sparewise


@pytest.mark.slow
def test_a_kit_of_real_spares_lasts_where_single_demand_does_not(field_data, tmp_path):
    def delivered(demand):
        (work := tmp_path / demand).mkdir()
        kit = {"kit_size": 25, "only": slice(1), "targets": [0.85]}
        (played,) = play_kits(work, field_data, "raf", demand=demand, **kit)
        assert played.is_proven
        return sum(played.survived)

    # An 85% list survives at least 5 of 8 quarters with a chance of 98%.
    assert delivered("fitted") >= 5 > delivered("single")


@pytest.mark.slow
def test_kits_in_one_store_deliver_about_85_percent(field_data, tmp_path):
    kits = {"only": slice(6), "one_store": True, "targets": [0.85]}
    lists = list(play_kits(tmp_path, field_data, "raf", **kits))
    assert all(each.is_proven for each in lists)
    # Two standard errors of 48 windows are 10 points.
    assert summary(lists, 0.85)[0] == pytest.approx(0.85, abs=0.1)


@pytest.mark.slow
def test_the_backtest_of_500_items_does_not_say_that_the_plan_carried_too_much(field_data):
    db = load_kits(Path("kit"), field_data, "raf", {"KIT": range(500)}, 84)
    assert "too much" not in sparewise.backtest(db=db, split="2001-01-01").verdict
