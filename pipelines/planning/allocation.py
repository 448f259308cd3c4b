"""The policy around the optimiser, whatever the goal: the list, or the ceiling and its cause."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from sparewise.models import (
    MAX_SPARES,
    Allocation,
    BuyingPath,
    Floats,
    Goal,
    Ints,
    Series,
    SparingProblem,
    Terms,
    endurance_goal,
    survival_curves,
)
from sparewise.schemas import Notice, listed, notices

from .system_model import SystemModel

_CURVE_POINTS = 120


@dataclass(frozen=True, eq=False)
class Requirement:
    """A goal, with what it takes to score a list against it and to explain a miss.

    `probability` is the system's and `pool_probability` each pool's, given the spares added.
    `flags` are those that set the target.
    """

    goal: Goal
    probability: Callable[[Ints], float]
    pool_probability: Callable[[Ints], Floats]
    flags: str


@dataclass(frozen=True, eq=False)
class Outcome:
    """The best list or, if there is none, the first requirement's ceiling and the reason.

    `curve` is the first requirement's efficient lists.
    """

    allocation: Allocation | None
    problem: SparingProblem
    curve: BuyingPath
    best_probability: float | None = None
    reason: str | None = None
    cut_short: Notice | None = None


def endurance_requirement(model: SystemModel, system: Series) -> Requirement:
    hours, target = model.settings.hours, model.settings.probability

    def pool_probability(added: Ints) -> Floats:
        # Under either policy spares last at least as long as under this one, which is quick to sum.
        pools = replace(model.pools.on_one_ship(), policy="replace")
        return endurance_goal(system, pools, hours, target).at_best(added)

    return Requirement(
        endurance_goal(system, model.pools, hours, target),
        lambda added: float(survival_curves(system, model.pools.adding(added), hours)[0, 0]),
        pool_probability,
        "--days or --probability",
    )


def find_list(
    model: SystemModel, system: Series, requirements: Sequence[Requirement], terms: Terms
) -> Outcome:
    """The least list that meets every requirement. A budget takes the first one's place."""
    problem_of = partial(SparingProblem, system)
    first, last = requirements[0], requirements[-1]
    problem = problem_of([each.goal for each in requirements], terms)
    alone = problem if first is last else problem_of([first.goal], terms)
    curve = alone.path()
    if allocation := problem.allocate():
        return Outcome(allocation, problem, curve, cut_short=cut_short(allocation, terms.seconds))

    best = None
    if terms.limits:
        best = problem_of([first.goal], terms.for_highest_probability()).allocate()
        ceiling = first.probability(terms.fewest * 0 if best is None else best.added)
    else:
        ceiling = alone.highest_probability()
    missed = first if terms.budget is None and ceiling < first.goal.target else last
    uncapped = alone if missed is first else problem_of([missed.goal], terms)
    reason = why_unreachable(model, missed, terms, uncapped.highest_probability())
    return Outcome(None, problem, curve, ceiling, reason, cut_short(best, terms.seconds))


def cut_short(allocation: Allocation | None, seconds: float) -> Notice | None:
    """A notice if the clock had a part in this list."""
    if allocation is None or not allocation.cut_short:
        return None
    return notices.planning.PROOF_CUT_SHORT(seconds=f"{seconds:g}")


def why_unreachable(
    model: SystemModel,
    missed: Requirement,
    terms: Terms,
    uncapped: float,
    at_limit: Sequence[str] = (),
) -> str:
    """Name what keeps every list below the target, and what to do about it.

    `uncapped` is the best probability with no budget or cap. `at_limit` are NIINs of which the
    best list has as many as it may.
    """
    if any(cap.unit_amounts @ terms.fewest > cap.limit * (1 + 1e-12) for cap in terms.limits):
        if np.any(model.bought):
            return "Planned use and any min_spares alone go past the budget or a cap. Raise it."
        return "The min_spares alone go past the budget or a cap. Lower them, or raise it."

    settings, target, lower = model.settings, missed.goal.target, f"lower {missed.flags}"
    other_rate = (model.other_rate_per_hour or 0.0) * settings.ships * settings.duty_cycle
    without_others = float(np.exp(-other_rate * settings.hours))
    if other_rate and without_others <= target:
        return (
            f"Other sources of failure, with a mean of {model.other_mtbf_days:,.2f} days, end "
            f"{1 - without_others:.1%} of deployments, and no spare repairs them. Find their "
            f"cause, or {lower}."
        )
    if terms.limits and uncapped >= target:
        if not terms.caps:
            return f"The budget is too small. Raise it, or {lower}."
        budget = "" if terms.budget is None else " and the budget"
        return f"The caps on cost, weight or volume{budget} are too tight. Raise them, or {lower}."

    niins = model.niins["niin"]
    chances = missed.pool_probability(terms.most)[: len(niins)]
    chances[model.is_sealed] = 1.0
    worst = np.argsort(chances, kind="stable")
    held_back = list(dict.fromkeys([*niins.gather(worst[chances[worst] < 1 - 1e-6]), *at_limit]))
    at_hard_limit = set(niins.filter((model.pools.spares + terms.most)[: len(niins)] >= MAX_SPARES))
    if held_back and at_hard_limit.issuperset(held_back):
        return (
            f"The limit of {MAX_SPARES:,} spares of one NIIN holds back {listed(held_back)}. "
            "Check the rates and their units, or plan for fewer days or ships."
        )
    return (
        f"The limit on spares holds back {listed(held_back) or 'the list'}. Raise their "
        f"max_spares{' and perhaps the caps' if terms.caps else ''}, or {lower}."
    )


def curve_beyond(path: BuyingPath, unit_amounts: Floats, reached: float) -> BuyingPath:
    """A path's points to show: until nine tenths of the risk left at `reached` is gone."""
    ceiling = path.probability[-1]
    return path.thinned(unit_amounts, ceiling - (ceiling - reached) / 10, _CURVE_POINTS)
