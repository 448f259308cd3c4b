"""From a system's inputs to its audit. Nothing here touches the store."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sparewise.models import Allocation, Ints, survival_curves
from sparewise.schemas import AuditSettings, Notice, notices

from .. import planning
from .additions import least_stocks
from .item_rule import Scorer, item_rules
from .lines import audit_lines
from .results import AdditionsPoint, AuditResult
from .shelf import Shelf
from .unjudged import unjudged_stock, why_kept_whole


class _Purchase(NamedTuple):
    allocation: Allocation | None
    best_probability: float | None = None
    reason: str | None = None
    cut_short: Notice | None = None


def audit_stock(inputs: planning.SystemInputs, settings: AuditSettings) -> AuditResult:
    """Buy the least that reaches the target, and then free the most."""
    with planning.working_on(inputs.system, "Auditing the stock of"):
        return _audit(planning.model_with_lives(inputs, settings), settings)


def _audit(aboard: planning.SystemModel, settings: AuditSettings) -> AuditResult:
    model, count = aboard.covering_planned_use(), len(aboard.niins)
    measure, found = planning.choose_measure(model.niins, settings.minimize, settings.budget)
    terms = planning.terms_for(model, settings, measure)
    # An audit keeps to its target, so a budget only limits what it buys.
    terms = replace(terms, budget=None, caps=terms.limits)
    minimums = planning.stock_limits(model, settings)[0]
    shelf = Shelf(model, terms, _floor(model, minimums), settings.time_limit)
    scorer = Scorer(shelf)
    probability_now = scorer.of(shelf.aboard)[0]

    search = _purchase(shelf, probability_now)
    purchase = search.allocation
    on_hand, stock, curve = aboard.niins["on_hand"].to_numpy(), None, list[AdditionsPoint]()
    if purchase is not None:
        stocks = dict(least_stocks(shelf, purchase, settings.max_additions))
        curve = [_point(aboard, shelf, limit, each) for limit, each in stocks.items()]
        stock = stocks[settings.max_additions]
    free = stock.added if stock else shelf.aboard
    held = free[:count] + model.reserved if stock else on_hand
    probability, error = scorer.of(free)
    verification, disagreement = planning.verify(shelf.emptied, free, probability, error)

    added, offloaded = np.maximum(held - on_hand, 0), np.maximum(on_hand - held, 0)
    amounts, lists = terms.unit_amounts[:count], model.lists
    rule, rule_held, matching = item_rules(scorer, measure, settings.protection, probability)
    not_judged = unjudged_stock(aboard, minimums, held)
    stocks_aboard = aboard.inputs.niins, aboard.inputs.unmodelled
    total_now = sum(int(each["on_hand"].sum()) for each in stocks_aboard) * lists
    names = aboard.niins["niin"]
    method = planning.method_of(shelf.emptied, free, error)
    return AuditResult(
        system=aboard.inputs.system,
        feasible=purchase is not None,
        best_probability=search.best_probability,
        reason=search.reason,
        probability_now=probability_now,
        probability=probability,
        method=method,
        standard_error=error,
        verification=verification,
        add=dict(zip(names.filter(added > 0), added[added > 0].tolist(), strict=True)),
        offload=dict(
            zip(names.filter(offloaded > 0), offloaded[offloaded > 0].tolist(), strict=True)
        ),
        total_now=total_now,
        total_added=int(added.sum()) * lists,
        total_offloaded=int(offloaded.sum()) * lists,
        total_held=total_now + int((held - on_hand).sum()) * lists,
        minimize=measure,
        value_added=round(float(added @ amounts) * lists, 6),
        value_freed=round(float((on_hand - held) @ amounts) * lists, 6),
        modelled_total=round(float(held @ amounts) * lists, 6),
        optimal=bool(purchase and stock and purchase.optimal and stock.optimal)
        and method in planning.PROVABLE_METHODS,
        gap=_gap(purchase, stock),
        item_rule=rule,
        matching_rule=matching,
        system_probabilities=_each_systems_chance(shelf, free),
        additions_curve=tuple(curve),
        lines=audit_lines(aboard, shelf, held, rule_held, not_judged, is_met=stock is not None),
        not_judged=not_judged,
        settings=settings.model_dump(mode="json"),
        notices=(
            *disagreement,
            *filter(None, [search.cut_short, planning.cut_short(stock, terms.seconds)]),
            *found,
            *aboard.notices,
            *notices.planning.FAMILY_LOWER_BOUND.naming(shelf.emptied.cautious_families(free)),
            *planning.planned_use_notices(model if stock else aboard, settings.hours),
        ),
    )


def _each_systems_chance(shelf: Shelf, stock: Ints) -> dict[str, float]:
    """Of a whole ship whose model has an exact form. Its systems are its subsystems."""
    ship = shelf.emptied
    if not ship.inputs.members or shelf.is_simulated:
        return {}
    chances = survival_curves(
        ship.system, ship.pools.adding(stock), ship.settings.hours, ship.layout.subsystems
    )
    return dict(zip(ship.subsystems["block_id"], chances[1:, 0].tolist(), strict=True))


def _floor(model: planning.SystemModel, minimums: Ints) -> Ints:
    """What must stay: a minimum, or all that there is of a NIIN that cannot be judged."""
    aboard = model.pools.spares[: len(minimums)]
    at_least = np.clip(minimums - model.reserved, 0, aboard)
    return model.for_each_pool(np.where(why_kept_whole(model).is_null(), at_least, aboard))


def _purchase(shelf: Shelf, now: float) -> _Purchase:
    """The least to buy or, if nothing reaches the target, the ceiling and its cause."""
    model, terms = shelf.model, shelf.terms
    is_affordable = all(cap.limit >= 0 for cap in terms.caps)
    if now >= model.settings.probability and is_affordable and not terms.fewest.any():
        return _Purchase(Allocation(terms.fewest, optimal=True, gap=0.0))
    found = planning.search_for_list(model, terms, shelf.time_limit)
    return _Purchase(found.allocation, found.best_probability, found.reason, found.cut_short)


def _point(
    aboard: planning.SystemModel, shelf: Shelf, limit: int | None, stock: Allocation
) -> AdditionsPoint:
    change = stock.added - shelf.aboard + shelf.model.bought
    return AdditionsPoint(
        max_additions=limit,
        total_added=int(np.maximum(change, 0).sum()) * aboard.lists,
        value_freed=round(-float(change @ shelf.terms.unit_amounts) * aboard.lists, 6) + 0.0,
        optimal=stock.optimal,
    )


def _gap(purchase: Allocation | None, stock: Allocation | None) -> float | None:
    if purchase is None or stock is None or purchase.gap is None or stock.gap is None:
        return None
    return max(purchase.gap, stock.gap)
