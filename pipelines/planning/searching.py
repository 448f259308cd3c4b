"""Finding the best list exactly, or the ceiling where none reaches the target."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from sparewise.models import (
    MAX_SPARES,
    Allocation,
    BuyingPath,
    Floats,
    Ints,
    SparingProblem,
    Terms,
    endurance_goal,
    pool_survival,
    probability_lost_without,
)
from sparewise.schemas import listed

from .endurance import exact_probability
from .system_model import SystemModel
from .terms import MINIMUMS_PAST_A_LIMIT


@dataclass(frozen=True, eq=False)
class Search:
    """A list, with the paths to it and beyond it. No allocation means that none will do."""

    allocation: Allocation | None
    curve: BuyingPath
    buy_order: BuyingPath
    probability_lost: Floats
    best_probability: float | None = None
    reason: str | None = None
    why_cut_short: str | None = None


def sparing_problem(model: SystemModel, terms: Terms) -> SparingProblem:
    settings = model.settings
    goal = endurance_goal(model.system, model.pools, settings.hours, settings.probability)
    return SparingProblem(model.system, [goal], terms)


def search_exactly(model: SystemModel, terms: Terms) -> Search:
    problem = sparing_problem(model, terms)
    allocation, curve = problem.allocate(), problem.path()
    if allocation is None:
        return out_of_reach(model, terms, curve, _ceiling(model, terms, curve))
    lost = probability_lost_without(
        model.system, model.pools, allocation.added, model.settings.hours
    )
    return Search(allocation, curve, problem.path(allocation.added), lost)


def out_of_reach(
    model: SystemModel,
    terms: Terms,
    curve: BuyingPath,
    ceiling: float,
    at_limit: Sequence[str] = (),
) -> Search:
    """`at_limit` are NIINs of which the best list has as many as it may."""
    nothing = BuyingPath(curve.changes[:0], curve.probability[:0])
    reason = _why_unreachable(model, terms, float(curve.probability[-1]), at_limit)
    return Search(None, curve, nothing, np.zeros(len(model.pools)), ceiling, reason)


def _ceiling(model: SystemModel, terms: Terms, curve: BuyingPath) -> float:
    if not terms.limits:
        return exact_probability(model, np.asarray(curve.changes.sum(axis=0), dtype=np.int64))
    best = sparing_problem(model, terms.for_highest_probability()).allocate()
    return exact_probability(model, terms.fewest * 0 if best is None else best.added)


def _why_unreachable(
    model: SystemModel, terms: Terms, uncapped: float, at_limit: Sequence[str]
) -> str:
    """Name what keeps every list below the target, and what to do about it."""
    settings = model.settings
    if any(cap.unit_amounts @ terms.fewest > cap.limit * (1 + 1e-12) for cap in terms.limits):
        return MINIMUMS_PAST_A_LIMIT

    other_rate = (model.other_rate_per_hour or 0.0) * settings.ships
    without_others = float(np.exp(-other_rate * settings.hours))
    if without_others <= settings.probability:
        return (
            f"Other sources of failure, with a mean of {model.other_mtbf_days:,.2f} days, end "
            f"{1 - without_others:.1%} of deployments, and no spare mends them. Lower "
            "--probability or --days, or find their cause."
        )
    if terms.caps and uncapped >= settings.probability:
        return "The caps on cost, weight or volume are too tight. Raise them, or lower the target."
    held_back = list(dict.fromkeys([*_held_back(model, terms.most), *at_limit]))
    stock = model.pools.spares + terms.most
    at_hard_limit = set(model.niins["niin"].filter(stock[: len(model.niins)] >= MAX_SPARES))
    if held_back and at_hard_limit.issuperset(held_back):
        return (
            f"The limit of {MAX_SPARES:,} spares of one NIIN holds back {listed(held_back)}. "
            "Check the rates and their units, or plan for fewer days or ships."
        )
    return (
        f"The limit on spares holds back {listed(held_back) or 'the list'}. Raise their "
        f"max_spares{' and perhaps the caps' if terms.caps else ''}, or lower the target."
    )


def _held_back(model: SystemModel, most: Ints) -> list[str]:
    """The NIINs that still carry risk with as many spares as they may have, the worst first."""
    count = len(model.niins)
    pools = model.pools.take(np.arange(count)).adding(most[:count]).on_one_ship()
    # Under either policy spares last at least as long as under this one, which is quick to sum.
    alive = pool_survival(replace(pools, policy="replace"), model.settings.hours).alive[:, 0]
    worst = np.argsort(alive, kind="stable")
    return model.niins["niin"].gather(worst[alive[worst] < 1 - 1e-6]).to_list()
