"""Operational suitability, from built-in-test effectiveness and availability (Serpa 1994)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from .built_in_test import demo_outcomes
from .outcomes import TIE, Outcomes
from .uptime import availability_outcomes, failure_chances, most_failures

Form = Literal["multiplicative", "additive"]

_MAX_TABLE_CELLS = 20_000_000


@dataclass(frozen=True, kw_only=True)
class Performance:
    """How a system truly behaves. `found` is the chance that a fault is detected and isolated."""

    mtbf_hours: float
    mean_down_hours: float
    found: float

    def outcomes(self, hours: float, faults: int) -> tuple[Outcomes, Outcomes]:
        """The BE and the Ao that a test would observe, which are independent."""
        return (
            demo_outcomes(self.found, faults),
            availability_outcomes(hours, self.mtbf_hours, self.mean_down_hours),
        )


@dataclass(frozen=True)
class Utility:
    """BE^w Ao^(1 - w), or w BE + (1 - w) Ao. Equations 3-10 and 3-11.

    >>> round(float(Utility("multiplicative", 0.4).of(0.81, 0.95)), 3)
    0.891
    """

    form: Form
    weight: float

    def of(self, effectiveness: ArrayLike, availability: ArrayLike) -> Floats:
        be, ao = (np.asarray(each, dtype=np.float64) for each in (effectiveness, availability))
        if self.form == "additive":
            return self.weight * be + (1 - self.weight) * ao
        return be**self.weight * ao ** (1 - self.weight)

    def outcomes(self, effectiveness: Outcomes, availability: Outcomes) -> Outcomes:
        """Suitability's exact distribution, from every pair of results."""
        return Outcomes.of(
            self.of(effectiveness.values[:, None], availability.values),
            np.outer(effectiveness.probabilities, availability.probabilities),
        )

    def downtime_allowed(self, effectiveness: Floats, required: float) -> Floats:
        """The most down time for each test hour, 1 / Ao - 1, that passes. Negative if none does."""
        target = max(required - TIE, np.finfo(np.float64).tiny)
        if self.weight == 1:
            return np.where(effectiveness >= target, np.inf, -1.0)
        with np.errstate(divide="ignore", over="ignore"):
            if self.form == "additive":
                least = np.maximum(target - self.weight * effectiveness, 0) / (1 - self.weight)
            else:
                least = (target / effectiveness**self.weight) ** (1 / (1 - self.weight))
            return 1 / least - 1

    def passing_weights(
        self, observed: tuple[float, float], required: tuple[float, float]
    ) -> tuple[float, float] | None:
        """The range of weights at which a (BE, Ao) meets the required one, in this form.

        The margin is linear in the weight: in the values if additive, else in their logarithms.
        """
        has_be, has_ao = (have >= need - TIE for have, need in zip(observed, required, strict=True))
        if has_be == has_ao:
            return (0.0, 1.0) if has_be else None
        with np.errstate(divide="ignore"):
            scale = np.asarray if self.form == "additive" else np.log
            be_margin, ao_margin = np.abs(scale(observed) - scale(required))
        crossing = float(ao_margin / (ao_margin + be_margin))
        return (crossing, 1.0) if has_be else (0.0, crossing)


def pass_chances(
    system: Performance, utility: Utility, required: float, hours: Floats, most_faults: int
) -> Floats:
    """P(suitability >= required): a row for each size from 1 fault, a column for each length.

    Each demonstration result leaves a number of failures that the timed test may have.
    """
    expected = hours / system.mtbf_hours
    most = most_failures(float(expected.max()))
    if len(hours) * most > _MAX_TABLE_CELLS:
        raise ValueError("There are too many test lengths to compare, with so many failures.")
    # Column k + 1 is P(at most k failures), so that column 0 serves where nothing passes.
    at_most = np.pad(np.cumsum(failure_chances(expected, most), axis=1), ((0, 0), (1, 0)))
    chances = np.empty((most_faults, len(hours)))
    for faults in range(1, most_faults + 1):
        demo = demo_outcomes(system.found, faults)
        with np.errstate(over="ignore"):
            per_hour = utility.downtime_allowed(demo.values, required) / system.mean_down_hours
            allowed = np.clip(np.floor(np.outer(hours, per_hour)), -1, most).astype(np.int64)
        chances[faults - 1] = np.take_along_axis(at_most, allowed + 1, axis=1) @ demo.probabilities
    return np.minimum(chances, 1.0)
