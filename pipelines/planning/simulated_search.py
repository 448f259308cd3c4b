"""Finding a list by simulation, with a margin so that it really reaches the target."""

from dataclasses import replace

import numpy as np

from sparewise.models import (
    Allocation,
    BuyingPath,
    Ints,
    Pools,
    Series,
    SparingProblem,
    Terms,
    TooLargeError,
    endurance_goal,
    probability_lost_without,
    simulation,
)
from sparewise.schemas import notices

from .. import progress
from .allocation import endurance_requirement, why_unreachable
from .endurance import exact_probability
from .exact_search import Search
from .scenarios import CHECKING, SEARCHING, exact_part, scenario_of, sections_to_simulate
from .simulated_endurance import simulated_probability
from .system_model import SystemModel

_MARGIN_ERRORS = 2.0
_EXTRA_AIM_ERRORS = 0.5
_MOST_CHECKS = 8
_AMPLE_SPARES = 10
# Ample, so that by default the list seldom depends on the machine's speed.
_DEFAULT_SECONDS = 300.0


def search_by_simulation(model: SystemModel, terms: Terms, time_limit: float | None) -> Search:
    """Once `time_limit` seconds have passed, the list is chosen among those tried so far."""
    seconds = time_limit or _DEFAULT_SECONDS
    with progress.stage("Searching by simulation") as advance:
        search = _start(model, terms, seconds, advance)
        found = _find(model, terms, search)
        if found is None:
            return _unreached(model, terms, search, seconds)
        added, probability = found
        lost = probability * (1 - search.share_kept_without(added))
        if model.pools.indenture is not None:
            exact = exact_part(model, sections_to_simulate(scenario_of(model)))
            alone = probability_lost_without(exact.system, model.pools, added, model.settings.hours)
            share = alone / exact_probability(exact, added)
            lost = np.where(model.pools.indenture.uses > 0, probability * share, lost)
        allocation = Allocation(added, optimal=False, gap=None)
        cut_short = notices.planning.SEARCH_CUT_SHORT(seconds=f"{seconds:g}")
        return Search(
            allocation,
            search.path(),
            search.path(added),
            lost,
            cut_short=cut_short if search.is_cut_short else None,
        )


def list_by_simulation(
    model: SystemModel, terms: Terms, time_limit: float | None
) -> tuple[Ints | None, bool]:
    """The list, and whether time ran out. There is then none, since it would mislead."""
    with progress.stage("Searching by simulation, for comparison") as advance:
        search = _start(model, terms, time_limit or _DEFAULT_SECONDS, advance)
        found = _find(model, terms, search)
        return None if found is None or search.is_cut_short else found[0], search.is_cut_short


def _start(
    model: SystemModel, terms: Terms, seconds: float, advance: progress.Advance
) -> simulation.SimulatedSearch:
    settings, scenario = model.settings, scenario_of(model)
    sections = sections_to_simulate(scenario)
    exact, indenture = exact_part(model, sections), model.pools.indenture
    if indenture is not None and any(indenture.uses[each.pools].any() for each in sections):
        raise TooLargeError("An assembly and its parts are beyond the search by simulation.")
    return simulation.SimulatedSearch(
        scenario,
        sections,
        settings.hours,
        terms,
        endurance_goal(exact.system, model.pools, settings.hours, settings.probability),
        _nearby_paths(model, terms, np.array(sorted(p for s in sections for p in s.pools))),
        replications=settings.replications,
        seed=(settings.seed, SEARCHING),
        seconds=seconds,
        on_progress=advance,
        map_batches=model.map_batches,
    )


def _nearby_paths(model: SystemModel, terms: Terms, simulated: Ints) -> list[BuyingPath]:
    """The efficient lists of two exact models, one on either side of the true one.

    The first has the blocks' redundancy and free cannibalisation, with shared NIINs moved out of
    their branches. The second has no redundancy at all.
    """
    settings, pools, shared = (
        model.settings,
        replace(model.pools, indenture=None),
        model.layout.shared_pools,
    )

    def path(system: Series, pools: Pools) -> BuyingPath:
        most = terms.fewest.copy()
        most[simulated] = terms.most[simulated]
        goal = endurance_goal(system, pools, settings.hours, settings.probability)
        return SparingProblem(system, [goal], replace(terms, most=most)).path()

    trunk = np.intersect1d(np.union1d(model.system.pools, shared), simulated)
    redundant = Series(trunk, model.system.without(shared).choices)
    bare = replace(pools, installed=pools.operating, required=pools.operating)
    if redundant.choices and model.lists > 1:
        pools = pools.with_known_rates(pools.rate_per_hour)
    return [path(redundant, pools), path(Series(simulated), bare)]


def _find(
    model: SystemModel, terms: Terms, search: simulation.SimulatedSearch
) -> tuple[Ints, float] | None:
    """The list and its score.

    A list passes when new random numbers put it two standard errors above the target. Its score
    comes from others again, so that passing does not flatter it.
    """
    if terms.budget is not None:
        best = search.best()
        return None if best is None else (best, simulated_probability(model, best)[0])
    settings = model.settings
    aim = target = settings.probability
    added = search.least(target)
    if added is not None:
        exact, simulated = search.probabilities(added)
        error = exact * simulation.standard_error(simulated, settings.replications)
        aim += (_MARGIN_ERRORS + _EXTRA_AIM_ERRORS) * error

    for check in range(_MOST_CHECKS):
        added = search.least(aim) if check < _MOST_CHECKS - 1 else None
        is_last = added is None
        if added is None and (added := _nearly_best(search, settings.replications)) is None:
            return None
        reached, error = simulated_probability(model, added, CHECKING + check)
        shortfall = target + _MARGIN_ERRORS * error - reached
        if shortfall <= 0 and (score := simulated_probability(model, added)[0]) >= target:
            return added, score
        if is_last:
            break
        found = float(np.prod(search.probabilities(added)))
        aim = found + max(shortfall, 0) + _EXTRA_AIM_ERRORS * error
    return None


def _unreached(
    model: SystemModel, terms: Terms, search: simulation.SimulatedSearch, seconds: float
) -> Search:
    """The ceiling and its cause, unless it is the time or the replications that fall short."""
    settings, best = model.settings, search.best()
    if best is None:
        best = terms.fewest * 0
    elif not terms.caps:
        # The search stops at spares that its own replications never ran out of.
        best = np.minimum(2 * best + _AMPLE_SPARES, terms.most)
    ceiling, error = simulated_probability(model, best)
    too_near = (
        f"The best list is too near the target for {settings.replications:,} replications to "
        "tell whether it reaches it."
    )
    is_allowed = terms.budget is None and np.all(best >= terms.fewest)
    if is_allowed and search.is_cut_short and (terms.caps or ceiling >= settings.probability):
        raise TooLargeError(
            f"The time limit of {seconds:g} seconds passed before the search by simulation found "
            "a list that reaches the target. Raise --time-limit, or lower --replications."
        )
    if is_allowed and ceiling >= settings.probability:
        raise TooLargeError(f"{too_near} Raise --replications, or lower --probability.")
    at_limit = model.niins["niin"].filter((best == terms.most)[: len(model.niins)]).to_list()
    curve, missed = search.path(), endurance_requirement(model, model.system)
    reason = why_unreachable(model, missed, terms, float(curve.probability[-1]), at_limit)
    if is_allowed and ceiling + _MARGIN_ERRORS * error >= settings.probability:
        reason = f"{reason} {too_near}"
    return Search.out_of_reach(curve, ceiling, reason)


def _nearly_best(search: simulation.SimulatedSearch, replications: int) -> Ints | None:
    """The most reliable list, without spares whose worth is far too small to be seen."""
    best = search.best()
    if best is None:
        return None
    enough = search.least(float(np.prod(search.probabilities(best))) * (1 - 0.1 / replications))
    return best if enough is None else enough
