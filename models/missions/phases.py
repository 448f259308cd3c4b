"""A mission of several phases, during which nothing is repaired (Tolentino, Tian and Stracener).

Systems fail independently, and each unit at a constant rate within a phase. A system's surviving
units are carried from one phase to the next, so the reliability is exact.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..arrays import Floats

# Shares of a phase, dense at its start, where a system with a high rate does all of its failing.
_STEPS = np.linspace(0, 1, 513) ** 3
_SMALLEST = 1e-300


@dataclass(frozen=True)
class Duty:
    """What one phase asks of one system, and the rate of each running unit.

    Active units all run. On standby only the needed ones do, or one if none is needed.
    """

    needed: int
    rate_per_hour: float
    is_standby: bool = False


@dataclass(frozen=True)
class PhasedSystem:
    installed: int
    duties: tuple[Duty, ...]


@dataclass(frozen=True, eq=False)
class PhasedReliability:
    """`losses[s, p]` is the chance that system s ends the mission in phase p.

    `from_all_up` is each phase's reliability if it began with every unit working. The paper takes
    their product.
    """

    through_phase: Floats
    from_all_up: Floats
    system_reliability: Floats
    losses: Floats

    @property
    def reliability(self) -> float:
        return float(self.through_phase[-1])

    @property
    def phase_product(self) -> float:
        return float(self.from_all_up.prod())


def phased_reliability(
    phase_hours: Sequence[float],
    systems: Sequence[PhasedSystem],
    advance: Callable[[float], None] = lambda share_done: None,
) -> PhasedReliability:
    """The chance that every system has its needed units throughout every phase.

    One of two units for two phases of an hour, at a rate of 1, gives 1 - (1 - exp(-2))^2:

    >>> duty = Duty(needed=1, rate_per_hour=1.0)
    >>> result = phased_reliability([1, 1], [PhasedSystem(2, (duty, duty))])
    >>> round(result.reliability, 6), round(result.phase_product, 6)
    (0.252355, 0.360508)
    """
    if not phase_hours or any(len(system.duties) != len(phase_hours) for system in systems):
        raise ValueError("Each system needs one duty for each of at least one phase.")
    all_up = [np.eye(1, system.installed + 1, system.installed)[0] for system in systems]
    # For each system, P(w units work, and it has met every need so far).
    survivors = list(all_up)
    through, from_all_up = np.ones(len(phase_hours)), np.ones(len(phase_hours))
    losses = np.zeros((len(systems), len(phase_hours)))
    alive = np.ones(len(systems))
    for phase, hours in enumerate(phase_hours):
        curves = np.empty((len(systems), 2 * len(_STEPS)))
        for index, system in enumerate(systems):
            duty = system.duties[phase]
            curves[index] = alive[index] * _lasting(survivors[index], duty, hours)
            from_all_up[phase] *= _meets_need(all_up[index], duty, np.array([hours]))[0]
            survivors[index] = _carried(survivors[index], duty, hours)
        alive = curves[:, -1]
        through[phase] = alive.prod()
        losses[:, phase] = _first_to_fail(curves)
        advance((phase + 1) / len(phase_hours))
    return PhasedReliability(through, from_all_up, alive, losses)


def _lasting(survivors: Floats, duty: Duty, hours: float) -> Floats:
    """The chance of getting to each step of a phase, given that the system got to the phase.

    Too few survivors end the mission as the phase opens. That drop is spread over a first set of
    steps, which shares the blame evenly among systems that fall short together.
    """
    during = _meets_need(survivors, duty, hours * _STEPS)
    total = max(during[0] + survivors[: duty.needed].sum(), _SMALLEST)
    opening = 1 - (1 - during[0] / total) * _STEPS
    return np.minimum.accumulate(np.concatenate([opening, during / total]))


def _meets_need(survivors: Floats, duty: Duty, hours: Floats) -> Floats:
    """The chance of still having the needed units, at each time into the phase."""
    if duty.needed == 0:
        return np.full(len(hours), survivors.sum())
    working = np.flatnonzero(survivors)
    working = working[working >= duty.needed]
    to_spare = working[:, None] - duty.needed
    exposure = duty.rate_per_hour * hours
    if duty.is_standby:
        enough = special.pdtr(to_spare, duty.needed * exposure)
    else:
        enough = special.betainc(duty.needed, to_spare + 1, np.exp(-exposure))
    chances: Floats = (survivors[working, None] * enough).sum(axis=0)
    return chances


def _carried(survivors: Floats, duty: Duty, hours: float) -> Floats:
    """The survivors at the phase's end: binomial losses if active, Poisson ones on standby."""
    exposure = duty.rate_per_hour * hours
    before, after = np.ogrid[: len(survivors), : len(survivors)]
    lost = np.maximum(before - after, 0)
    if duty.is_standby:
        mean = max(duty.needed, 1) * exposure
        step = np.exp(special.xlogy(lost, mean) - mean - special.gammaln(lost + 1))
        step[:, 0] = np.append(1.0, special.pdtrc(np.arange(len(survivors) - 1), mean))
    else:
        log_ways = -np.log1p(after + lost) - special.betaln(after + 1, lost + 1)
        step = np.exp(log_ways - after * exposure + special.xlogy(lost, -np.expm1(-exposure)))
    carried: Floats = survivors @ np.where(after <= before, step, 0.0)
    carried[: duty.needed] = 0
    return carried


def _first_to_fail(curves: Floats) -> Floats:
    """Share each step's exact loss among the systems (rows), by their hazards over that step."""
    hazards = -np.diff(np.log(np.maximum(curves, _SMALLEST)), axis=1)
    shares = hazards / np.maximum(hazards.sum(axis=0), _SMALLEST)
    losses: Floats = shares @ -np.diff(curves.prod(axis=0))
    return losses
