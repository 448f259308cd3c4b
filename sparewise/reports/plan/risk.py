"""Which NIINs carry the risk that a plan leaves."""

import math
from collections import Counter
from dataclasses import dataclass

from .record import PlanRecord


@dataclass(frozen=True)
class Risk:
    """Each NIIN's share: of the risk within the target's days, or else of all eventual failures.

    The two can be far apart. A pool with many units to lose is safe for months, and then fails.
    """

    shares: dict[str, float]
    other_share: float
    is_within_target: bool


def remaining_risk(record: PlanRecord) -> Risk:
    """In series, minus the logarithm of the chance is a sum with one term for each NIIN.

    A family is one term, under its top, since a part that runs out need not stop the system.
    """
    result, settings = record.plan.with_spares, record.settings
    if result.method != "simulated" and _is_in_series(record):
        lines = record.plan.families
        inside = {line.niin for line in lines} - {line.family_niin for line in lines}
        alone = (each for each in result.niins if each.niin not in inside)
        terms = {each.niin: -math.log(each.probability or 1e-300) for each in alone}
        ships = settings.ships if settings.pooled else 1
        other = ships * result.days / (result.other_mtbf_days or math.inf)
        if (total := sum(terms.values()) + other) > 1e-9:
            shares = {niin: max(0.0, term / total) for niin, term in terms.items()}
            return Risk(shares, other / total, is_within_target=True)
    shares = {each.niin: each.failure_share for each in result.niins}
    return Risk(shares, result.other_failure_share, is_within_target=False)


def _is_in_series(record: PlanRecord) -> bool:
    if record.structure is None:
        return False
    blocks = record.structure.blocks
    children = Counter(blocks["parent_id"])
    needs = blocks.select("block_id", "children_required").drop_nulls().rows()
    return all(required >= children[block_id] for block_id, required in needs)
