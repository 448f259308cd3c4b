"""Audits and whole packs on random small systems, against every stock that there could be."""

from dataclasses import replace

import numpy as np
import pytest

import sparewise
from sparewise.pipelines import auditing, planning, store
from sparewise.schemas import AuditSettings
from support.audits import TARGET, Kit, tables
from support.folders import write_folder

KITS = [Kit.drawn(seed) for seed in range(12)]


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kits")
    db = folder / "kits.duckdb"
    sparewise.ingest(write_folder(folder / "data", **tables(KITS)), db=db)
    sparewise.fit(db=db)
    with store.read_store(db) as database:
        return {k.name: planning.read_inputs(database, k.name, AuditSettings()) for k in KITS}


@pytest.mark.slow
@pytest.mark.parametrize("kit", KITS, ids=lambda kit: kit.name)
def test_a_list_in_whole_packs_is_the_cheapest(inputs, kit):
    for aboard in (kit.aboard, 0 * kit.aboard):
        own = replace(inputs[kit.name], niins=inputs[kit.name].niins.with_columns(on_hand=aboard))
        plan = planning.plan_spares(own, AuditSettings())
        assert plan.total_cost == (kit.stocks_that_last(aboard)[1] @ kit.cost).min()
        assert plan.optimal
        assert not (kit.vector(plan.spares) % kit.pack).any()


@pytest.mark.parametrize("measure", ["cost", "count"])
@pytest.mark.parametrize("kit", KITS, ids=lambda kit: kit.name)
def test_an_audit_buys_the_least_and_then_frees_the_most(inputs, kit, measure):
    amounts = kit.cost if measure == "cost" else np.ones(4)
    stocks, bought = kit.stocks_that_last(kit.aboard)
    freed, is_least = (kit.aboard - stocks) @ amounts, bought @ amounts == (bought @ amounts).min()
    audit = auditing.audit_stock(inputs[kit.name], AuditSettings(minimize=measure, max_additions=2))

    first, *others = audit.additions_curve
    assert first.value_freed == freed[is_least].max()
    for point in others:
        allowed = first.total_added + (point.max_additions or np.inf)
        assert point.value_freed == freed[bought.sum(axis=1) <= allowed].max()
    held = kit.aboard + kit.vector(audit.add) - kit.vector(audit.offload)
    assert audit.value_freed == (kit.aboard - held) @ amounts
    assert audit.value_freed == freed[bought.sum(axis=1) <= first.total_added + 2].max()
    assert (audit.probability_now, audit.probability) == pytest.approx(
        (kit.probability(kit.aboard), kit.probability(held))
    )
    assert (audit.total_held, audit.optimal) == (held.sum(), True)
    assert not (kit.vector(audit.add) % kit.pack).any()


@pytest.mark.parametrize("kit", KITS, ids=lambda kit: kit.name)
def test_minimums_a_weight_cap_and_a_second_ship(inputs, kit):
    rng = np.random.default_rng(kit.aboard)
    weight, minimum = rng.integers(1, 9, 4), rng.choice([0, 0, 3], 4)
    most_weight = int(rng.integers(5, 40))
    stocks, bought = kit.stocks_that_last(kit.aboard)
    is_allowed = (stocks >= minimum).all(axis=1) & (bought @ weight <= most_weight)
    is_allowed &= kit.probability(stocks) ** 2 >= TARGET
    stocks, bought = stocks[is_allowed], bought[is_allowed]

    niins = inputs[kit.name].niins.with_columns(weight=weight * 1.0, min_spares=minimum)
    settings = AuditSettings(ships=2, max_weight=2 * most_weight, max_additions=3)
    audit = auditing.audit_stock(replace(inputs[kit.name], niins=niins), settings)
    assert audit.feasible == bool(len(stocks))
    if audit.feasible:
        freed, spent = 2 * (kit.aboard - stocks) @ kit.cost, bought @ kit.cost
        first = audit.additions_curve[0]
        assert first.value_freed == freed[spent == spent.min()].max()
        assert audit.value_freed == freed[bought.sum(axis=1) <= first.total_added / 2 + 3].max()
        assert audit.optimal


@pytest.mark.slow
def test_a_simulated_audit_holds_its_target():
    folder = write_folder(
        rbd="block_id,parent_id,installed,required\nTOP,,1,1\nTRAIN,TOP,2,1",
        parts="block_id,niin,quantity,pack_size\nTRAIN,A,1,\nTRAIN,B,1,\nTOP,C,1,2",
        failure_metrics="niin,mtbf_hours\nA,1500\nB,2000\nC,2160",
        stock="niin,on_hand\nA,20\nB,20",
    )
    sparewise.ingest(folder)
    audit = sparewise.audit(cannibalize=False, replications=4000)
    assert (audit.method, audit.optimal, audit.add) == ("simulated", False, {"C": 2})
    assert audit.total_offloaded >= 30
    held = "".join(f"\n{line.niin},{line.held}" for line in audit.lines)
    stock = write_folder("after", stock=f"niin,on_hand{held}") / "stock.csv"
    assert sparewise.endurance(stock=stock, cannibalize=False, seed=7).probability > TARGET - 0.01
