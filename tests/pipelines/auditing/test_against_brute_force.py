"""Audits and whole packs on random small systems, against every stock that there could be."""

from dataclasses import replace

import numpy as np
import pytest

import sparewise
from sparewise.pipelines import auditing, planning, store
from sparewise.schemas import AuditSettings
from support.audits import Kit, tables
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
