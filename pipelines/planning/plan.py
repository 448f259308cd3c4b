"""From a system's inputs to its endurance or its spares list. Nothing here touches the store."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
import polars as pl

from sparewise.models import Allocation, Ints, Terms, TooLargeError, simulation
from sparewise.schemas import (
    EnduranceSettings,
    InputError,
    Measure,
    Notice,
    SparesSettings,
    notices,
)

from .. import progress
from . import lines
from .assembly import build_model
from .endurance import assess_exactly, endurance_result
from .exact_search import least_list, probability_by_stock_curves
from .family_lines import family_lines
from .inputs import SystemInputs
from .purchases import search_for_list
from .results import PROVABLE_METHODS, EnduranceResult, Pooling, SparesResult
from .scenarios import is_simulated
from .separate_lists import compare_with_separate_lists
from .simulated_endurance import assess_by_simulation, simulated_probability, verified
from .simulated_search import list_by_simulation, search_by_simulation
from .system_model import SystemModel
from .terms import choose_measure, list_totals, terms_for, total
from .weibull_lives import life_notices

_NOTABLE_PROBABILITY = 0.005


def plan_endurance(
    inputs: SystemInputs, settings: EnduranceSettings, map_batches: simulation.MapBatches = map
) -> EnduranceResult:
    """`map_batches` runs the batches of any simulation, and does not change the result."""
    with working_on(inputs.system, "Working out the endurance of"):
        model = model_with_lives(inputs, settings, map_batches)
        nothing = np.zeros(len(model.pools), dtype=np.int64)
        result = verified(model, nothing, _endurance(model, nothing))
        if settings.rates == "predictive":
            return result
        predictive = _probability_at("predictive", model, nothing)
        return result.with_notices([*_optimism(result.probability, predictive), *result.notices])


def plan_spares(
    inputs: SystemInputs, settings: SparesSettings, map_batches: simulation.MapBatches = map
) -> SparesResult:
    """The plan, which has no id until it is saved."""
    with working_on(inputs.system, "Planning spares for"):
        return _plan(model_with_lives(inputs, settings, map_batches), settings)


@contextmanager
def working_on(name: str, doing: str) -> Iterator[None]:
    """Shows the stage, and turns a model's limit into an error for the user."""
    try:
        with progress.stage(f"{doing} {name}"):
            yield
    except TooLargeError as error:
        raise InputError(f"{name}: {error}") from error


def model_with_lives(
    inputs: SystemInputs, settings: EnduranceSettings, map_batches: simulation.MapBatches = map
) -> SystemModel:
    """The model, with the notices about its choice of life."""
    model = build_model(inputs, settings, map_batches)
    return replace(model, notices=(*life_notices(model), *model.notices))


def _endurance(model: SystemModel, added: Ints) -> EnduranceResult:
    assess = assess_by_simulation if is_simulated(model) else assess_exactly
    return endurance_result(model, added, assess(model, added))


def _probability_at(rates: str, model: SystemModel, added: Ints) -> float:
    """The list's chance under the other kind of rate."""
    other = model.under(rates=rates)
    if rates == "predictive" and model.unrated_niins:
        # Point rates left these NIINs out, but predictive ones may have a rate for them.
        kept = model.inputs.niins.filter(~pl.col("niin").is_in(model.screened_niins))
        as_they_are = other.under(max_mdbcf=None, observed_mdbcf=None, other_mtbf=None).settings
        other = build_model(replace(model.inputs, niins=kept), as_they_are, model.map_batches)
        other = replace(other, other_rate_per_hour=model.other_rate_per_hour)
        other = other.covering_planned_use() if np.any(model.bought) else other
        spares = dict(zip(model.niins["niin"], added.tolist(), strict=False))
        added = other.for_each_pool(np.array([spares.get(n, 0) for n in other.niins["niin"]]))
    return probability_of(other, added)


def probability_of(model: SystemModel, added: Ints) -> float:
    if is_simulated(model):
        return simulated_probability(model, added)[0]
    return probability_by_stock_curves(model, added)


def quick_list(unstocked: SystemModel, settings: SparesSettings) -> tuple[SystemModel, Ints]:
    """A plan's list and nothing else: the model with what it has `bought`, and the spares to add.

    Nothing is added where no list reaches the target.
    """
    model = unstocked.covering_planned_use()
    terms = terms_for(
        model, settings, choose_measure(model.niins, settings.minimize, settings.budget)[0]
    )
    if is_simulated(model):
        allocation = search_by_simulation(model, terms, settings.time_limit).allocation
    else:
        allocation = least_list(model, terms)
    if allocation is None:
        return unstocked, np.zeros(len(model.pools), dtype=np.int64)
    return model, allocation.added


def _optimism(probability: float, predictive: float) -> list[Notice]:
    """A notice where point rates make the chance look higher than predictive ones do."""
    if probability - predictive < _NOTABLE_PROBABILITY:
        return []
    return [notices.planning.POINT_RATES(probability=f"{predictive:.1%}")]


def _plan(unstocked: SystemModel, settings: SparesSettings) -> SparesResult:
    model = unstocked.covering_planned_use()
    measure, found = choose_measure(model.niins, settings.minimize, settings.budget)
    terms = terms_for(model, settings, measure)
    nothing = np.zeros(len(model.pools), dtype=np.int64)
    before = _endurance(unstocked, nothing)
    search = search_for_list(model, terms, settings.time_limit)
    if search.cut_short:
        found.insert(0, search.cut_short)
    allocation = search.allocation
    added = nothing if allocation is None else allocation.added
    curve_model, model = model, model if allocation else unstocked
    listed = added + model.bought
    after = verified(model, added, _endurance(model, added) if listed.any() else before)
    purchases = lines.buy_order(
        model, search.buy_order, added, before.probability, after.probability
    )
    at_point_rates = _list_at_point_rates(model, terms) if allocation else None
    plan_lines = lines.spares_lines(
        model,
        added,
        search.probability_lost,
        at_point_rates.added if at_point_rates else None,
        purchases,
    )
    probabilities = {
        rates: after.probability
        if rates == settings.rates
        else _probability_at(rates, model, added)
        for rates in ("point", "predictive")
    }
    hurried = ["uncertainty_spares"] if at_point_rates and at_point_rates.cut_short else []
    pooling = None
    if allocation and not (search.cut_short and is_simulated(model)):
        pooling, is_cut_short = _pooling(unstocked, settings, measure, listed)
        hurried += ["pooling"] * is_cut_short
    together = None
    if model.inputs.members:
        found_list = listed if allocation else None
        together = compare_with_separate_lists(unstocked, settings, measure, found_list, after)
    return SparesResult(
        plan_id=0,
        system=model.inputs.system,
        feasible=allocation is not None,
        probability=after.probability,
        best_probability=search.best_probability,
        reason=search.reason,
        spares={line.niin: line.spares for line in plan_lines},
        **list_totals(model.niins, listed, model.lists),
        minimize=measure,
        optimal=allocation is not None and allocation.optimal and after.method in PROVABLE_METHODS,
        gap=allocation.gap if allocation else None,
        method=after.method,
        standard_error=after.standard_error,
        point_probability=probabilities["point"],
        predictive_probability=probabilities["predictive"],
        other_mtbf_days=model.other_mtbf_days,
        planned_use=after.planned_use,
        pooling=pooling,
        together=together,
        verification=after.verification,
        unrated_niins=model.unrated_niins,
        lines=plan_lines,
        families=family_lines(model, terms, added),
        buy_order=purchases,
        tradeoff=lines.tradeoff(curve_model, search.curve, terms.unit_amounts, after.probability),
        without_spares=before,
        with_spares=after,
        settings=after.settings,
        notices=(
            *found,
            *notices.planning.COMPARISON_CUT_SHORT.naming(hurried),
            *_optimism(after.probability, probabilities["predictive"]),
            *after.notices,
        ),
    )


def _list_at_point_rates(model: SystemModel, terms: Terms) -> Allocation | None:
    """The list that would do if failures over exposure were the truth, where that differs.

    None too where it would be simulated, since two searches differ by chance as well.
    """
    at_point_rates = model.under(rates="point")
    if np.isinf(model.pools.rate_shape).all() or is_simulated(at_point_rates):
        return None
    return least_list(at_point_rates, terms)


def _pooling(
    model: SystemModel, settings: SparesSettings, measure: Measure, added: Ints
) -> tuple[Pooling | None, bool]:
    """Compare the list with the best one under the other arrangement, on the same stock.

    Also says whether a limit stopped the search for that one.
    """
    if settings.ships == 1 or settings.budget is not None:
        return None, False
    on_hand = pl.col("on_hand")
    shelf = on_hand // settings.ships if settings.pooled else on_hand * settings.ships
    other = replace(model.under(pooled=not settings.pooled), niins=model.niins.with_columns(shelf))
    other = other.covering_planned_use()
    terms = terms_for(other, settings, measure)
    try:
        if is_simulated(other):
            other_added, is_cut_short = list_by_simulation(other, terms, settings.time_limit)
        else:
            allocation = least_list(other, terms)
            other_added = allocation.added if allocation else None
            is_cut_short = bool(allocation and allocation.cut_short)
    except TooLargeError:
        return None, True  # The plan that was asked for stands without the comparison.
    if other_added is None:
        return None, is_cut_short
    both = [(model, added), (other, other_added + other.bought)]
    (unpooled, unpooled_spares), (pooled, pooled_spares) = (
        (total(each.niins, spares, measure, each.lists) or 0.0, int(spares.sum()) * each.lists)
        for each, spares in sorted(both, key=lambda pair: pair[0].settings.pooled)
    )
    return Pooling(
        unpooled_total=unpooled,
        pooled_total=pooled,
        saving=round(unpooled - pooled, 6),
        unpooled_spares=unpooled_spares,
        pooled_spares=pooled_spares,
        method="simulated" if is_simulated(model) or is_simulated(other) else "exact",
    ), is_cut_short
