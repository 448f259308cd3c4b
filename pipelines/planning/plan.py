"""From a system's inputs to its endurance or its spares list. Nothing here touches the store."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
import polars as pl

from sparewise.models import Ints, Terms, TooLargeError
from sparewise.schemas import EnduranceSettings, InputError, Measure, SparesSettings

from .. import progress
from . import lines
from .endurance import assess_exactly, endurance_result, exact_probability
from .inputs import SystemInputs
from .results import EnduranceResult, Pooling, SparesResult
from .searching import search_exactly, sparing_problem, why_unreachable
from .system_model import SystemModel, build_model
from .terms import choose_measure, group_total, terms_for


def plan_endurance(inputs: SystemInputs, settings: EnduranceSettings) -> EnduranceResult:
    with _working_on(inputs, "Working out the endurance of"):
        model = build_model(inputs, settings)
        return _endurance(model, np.zeros(len(model.pools), dtype=np.int64))


def plan_spares(inputs: SystemInputs, settings: SparesSettings) -> SparesResult:
    """The plan, which has no id until it is saved."""
    with _working_on(inputs, "Planning spares for"):
        return _plan(build_model(inputs, settings), settings)


@contextmanager
def _working_on(inputs: SystemInputs, doing: str) -> Iterator[None]:
    try:
        with progress.stage(f"{doing} {inputs.system}"):
            yield
    except TooLargeError as error:
        raise InputError(f"{inputs.system}: {error}") from error


def _endurance(model: SystemModel, added: Ints) -> EnduranceResult:
    if len(model.layout.shared_pools):
        raise InputError("A NIIN serves several branches of a choice, which has no exact form.")
    return endurance_result(model, added, assess_exactly(model, added))


def _plan(model: SystemModel, settings: SparesSettings) -> SparesResult:
    measure, warnings = choose_measure(model, settings)
    terms = terms_for(model, settings, measure)
    nothing = np.zeros(len(model.pools), dtype=np.int64)
    before = _endurance(model, nothing)
    search = search_exactly(model, terms)
    allocation = search.allocation
    added = nothing if allocation is None else allocation.added
    after = _endurance(model, added) if added.any() else before
    purchases = lines.buy_order(model, search.buy_order, added)
    at_point_rates = _added_at_point_rates(model, terms) if allocation else None
    plan_lines = lines.spares_lines(
        model, added, search.probability_lost, at_point_rates, purchases
    )
    probabilities = {
        rates: after.probability
        if rates == settings.rates
        else exact_probability(model.under(rates=rates), added)
        for rates in ("point", "predictive")
    }
    return SparesResult(
        plan_id=0,
        system=model.inputs.system,
        feasible=allocation is not None,
        probability=after.probability,
        best_probability=search.best_probability,
        reason=None if allocation else why_unreachable(model, terms),
        spares={line.niin: line.spares for line in plan_lines},
        total_spares=int(added.sum()) * model.lists,
        total_cost=group_total(model, added, "cost"),
        total_weight=group_total(model, added, "weight"),
        total_volume=group_total(model, added, "volume"),
        minimize=measure,
        optimal=allocation is not None and allocation.optimal,
        gap=allocation.gap if allocation else None,
        method=after.method,
        standard_error=after.standard_error,
        point_probability=probabilities["point"],
        predictive_probability=probabilities["predictive"],
        other_mtbf_days=model.other_mtbf_days,
        pooling=_pooling(model, settings, measure, added) if allocation else None,
        verification=after.verification,
        unrated_niins=model.unrated_niins,
        lines=plan_lines,
        buy_order=purchases,
        tradeoff=lines.tradeoff(model, search.curve, terms.unit_amounts, after.probability),
        without_spares=before,
        with_spares=after,
        settings=after.settings,
        warnings=(*warnings, *model.warnings),
    )


def _added_at_point_rates(model: SystemModel, terms: Terms) -> Ints | None:
    """The list that would do if failures over exposure were the truth, where that differs."""
    if np.isinf(model.pools.rate_shape).all():
        return None
    # It serves only as a comparison, so it need not be proven.
    quick = replace(terms, seconds=min(terms.seconds, 0.5))
    allocation = sparing_problem(model.under(rates="point"), quick).allocate()
    return allocation.added if allocation else None


def _pooling(
    model: SystemModel, settings: SparesSettings, measure: Measure, added: Ints
) -> Pooling | None:
    """Compare the list with the best one under the other arrangement, on the same stock."""
    if settings.ships == 1 or settings.budget is not None:
        return None
    on_hand = pl.col("on_hand")
    shelf = on_hand // settings.ships if settings.pooled else on_hand * settings.ships
    other = replace(model.under(pooled=not settings.pooled), niins=model.niins.with_columns(shelf))
    allocation = sparing_problem(other, terms_for(other, settings, measure)).allocate()
    if allocation is None:
        return None
    both = [(model, added), (other, allocation.added)]
    (unpooled, unpooled_spares), (pooled, pooled_spares) = (
        (group_total(each, spares, measure) or 0.0, int(spares.sum()) * each.lists)
        for each, spares in sorted(both, key=lambda pair: pair[0].settings.pooled)
    )
    return Pooling(
        unpooled_total=unpooled,
        pooled_total=pooled,
        saving=round(unpooled - pooled, 6),
        unpooled_spares=unpooled_spares,
        pooled_spares=pooled_spares,
    )
