"""Whole packs in the searches that brute force cannot reach, and packs that cannot be used."""

import pytest
from scipy.stats import poisson

import sparewise
from support.folders import write_folder


def load(pack, db="packs.duckdb"):
    folder = write_folder(
        rbd="block_id,parent_id,installed,required\nTOP,,1,1\nTRAIN,TOP,2,1",
        parts="block_id,niin,quantity,unit_cost,lead_time_days,pack_size\n"
        f"TRAIN,A,1,10,30,{pack}\nTRAIN,B,1,12,30,2\nTOP,C,1,1,30,5",
        failure_metrics="niin,mtbf_hours\nA,1500\nB,2000\nC,2160",
    )
    return sparewise.ingest(folder, db=db)


@pytest.mark.slow
def test_a_simulated_search_and_availability_buy_whole_packs():
    load(3)
    simulated = sparewise.spares(db="packs.duckdb", cannibalize=False, replications=4000)
    assert (simulated.method, simulated.feasible) == ("simulated", True)
    supplied = sparewise.availability(db="packs.duckdb", target=0.99)
    for result in (simulated, supplied):
        assert result.spares["C"] == 5
        assert (result.spares["A"] % 3, result.spares["B"] % 2) == (0, 0)
    (part,) = (each for each in supplied.niins if each.niin == "C")
    assert part.supply_availability == pytest.approx(poisson.cdf(5, 1 / 3))


def test_limits_that_no_whole_pack_fits_are_refused():
    load(3)
    with pytest.raises(sparewise.InputError, match=r"No whole number of packs .* of A between"):
        sparewise.spares(db="packs.duckdb", min_spares={"A": 1}, max_spares={"A": 2})


@pytest.mark.parametrize("pack", ["0", "-2", "2.5"])
def test_a_bad_pack_names_its_file_and_row(pack):
    with pytest.raises(sparewise.InputError, match=r"parts.csv, row 2, column pack_size"):
        load(pack)
