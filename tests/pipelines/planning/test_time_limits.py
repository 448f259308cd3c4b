"""A result that the clock had a part in says so, since another run may differ."""

import pytest

import sparewise
from support.folders import ROOT

CUT_SHORT = {"proof_cut_short", "comparison_cut_short"}
RESUPPLY = ROOT / "sample_data" / "resupply"


def cut_short(result):
    return {notice.code: notice.text for notice in result.notices if notice.code in CUT_SHORT}


@pytest.mark.slow
def test_a_plan_names_each_search_that_ran_out_of_time():
    sparewise.ingest(ROOT / "sample_data" / "fleet", db="fleet.duckdb")
    hurried = cut_short(sparewise.spares(db="fleet.duckdb", ships=2, time_limit=1e-12))
    assert set(hurried) == CUT_SHORT
    assert "uncertainty_spares" in hurried["comparison_cut_short"]
    assert "pooling" in hurried["comparison_cut_short"]
    assert cut_short(sparewise.spares(db="fleet.duckdb", ships=2, time_limit=600)) == {}


@pytest.mark.slow
@pytest.mark.parametrize("echelons", [None, RESUPPLY / "squadron.toml"])
def test_so_does_a_list_for_availability(echelons):
    sparewise.ingest(RESUPPLY, db="plant.duckdb")
    question = {"db": "plant.duckdb", "target": 0.95, "echelons": echelons}
    assert set(cut_short(sparewise.availability(**question, time_limit=1e-12))) == {
        "proof_cut_short"
    }
    assert cut_short(sparewise.availability(**question, time_limit=600)) == {}
