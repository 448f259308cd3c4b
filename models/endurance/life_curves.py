"""A survival curve that is costly to evaluate, as a spline through a few of its points."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Self

import numpy as np

from ..arrays import Flags, Floats

if TYPE_CHECKING:
    from scipy.interpolate import CubicHermiteSpline

_EDGE = 1e-7
_TOLERANCE = 3e-4
_MOST_POINTS = 200


@dataclass(frozen=True, eq=False)
class LifeCurve:
    """The log of the cumulative hazard against the log of time, in which a life is nearly straight.

    Before its first point it is straight. After its last it falls as time ^ -`tail_power`.
    """

    log_hours: Floats
    log_hazard: Floats
    tail_power: float

    @classmethod
    def through(
        cls, alive: Callable[[Floats], Floats], typical_hours: float, tail_power: float
    ) -> Self:
        """Widen until the curve is nearly 1 and 0, then halve the steps that it misjudges."""
        logs = np.log(typical_hours) + np.arange(-3.0, 2.0)
        values = alive(np.exp(logs))

        def add(new: Floats) -> Floats:
            nonlocal logs, values
            found, order = alive(np.exp(new)), np.argsort(np.r_[logs, new])
            logs, values = np.r_[logs, new][order], np.r_[values, found][order]
            return found

        while (values[0] < 1 - 1e-5 or values[-1] > _EDGE) and len(logs) < _MOST_POINTS / 4:
            stride = 1 + len(logs) / 10
            ends = np.array([logs[0] - stride, logs[-1] + stride])
            add(ends[[values[0] < 1 - 1e-5, values[-1] > _EDGE]])
        doubted = np.arange(len(logs) - 1)
        while len(doubted := doubted[_has_a_fall(values)[doubted]]) and len(logs) < _MOST_POINTS:
            middles = (logs[doubted] + logs[doubted + 1]) / 2
            guess = cls._of(logs, values, tail_power).at(np.exp(middles))[0]
            missed = middles[np.abs(add(middles) - guess) > _TOLERANCE]
            # A fall that no point lies within could hide anywhere in its step.
            steep = np.flatnonzero(-np.diff(values) > 0.3)
            after = np.searchsorted(logs, missed)
            doubted = np.unique(np.r_[after - 1, after, steep])
        return cls._of(logs, values, tail_power)

    @classmethod
    def _of(cls, log_hours: Floats, alive: Floats, tail_power: float) -> Self:
        """From the points that are clear of rounding, and the first that is not on each side."""
        alive = np.minimum.accumulate(np.clip(alive, _EDGE / 100, 1 - _EDGE / 100))
        first = max(int(np.sum(alive >= 1 - _EDGE / 100)) - 1, 0)
        last = max(int(np.sum(alive > _EDGE / 100)) + 1, first + 2)
        return cls(log_hours[first:last], np.log(-np.log(alive[first:last])), tail_power)

    def at(self, hours: Floats) -> tuple[Floats, Floats]:
        """Survival, and the density of the log of the life."""
        with np.errstate(divide="ignore"):
            logs = np.clip(np.log(hours), -700, 700)
        inside = np.clip(logs, *self.log_hours[[0, -1]])
        slope = np.maximum(self._spline(inside, 1), np.where(logs == inside, 0, self._end_slope))
        hazard = np.exp(np.minimum(self._spline(inside) + slope * (logs - inside), 6.5))
        rise = hazard * slope
        if np.isfinite(self.tail_power):
            late = np.exp(self.log_hazard[-1]) + self.tail_power * (logs - inside)
            hazard = np.where(logs > inside, late, hazard)
            rise = np.where(logs > inside, self.tail_power, rise)
        alive = np.where(hours > 0, np.exp(-hazard), 1.0)
        return alive, alive * rise

    def hours_reached_with(self, probability: float) -> float:
        logs = self._fine_logs
        return float(np.exp(np.interp(-probability, -self.at(np.exp(logs))[0], logs)))

    def mean_and_sd_hours(self) -> tuple[float, float]:
        """Either is infinite if the tail is too heavy for it."""
        logs, power = self._fine_logs, self.tail_power
        hours = np.exp(logs)
        alive = self.at(hours)[0]
        if power <= 1:
            return np.inf, np.inf
        mean = hours[0] + np.trapezoid(alive * hours, logs) + alive[-1] * hours[-1] / (power - 1)
        if power <= 2:
            return float(mean), np.inf
        square = np.trapezoid(alive * hours**2, logs) + alive[-1] * hours[-1] ** 2 / (power - 2)
        return float(mean), float(np.sqrt(max(hours[0] ** 2 + 2 * square - mean**2, 0)))

    @property
    def _fine_logs(self) -> Floats:
        return np.linspace(self.log_hours[0], self.log_hours[-1], 4000)

    @property
    def _end_slope(self) -> float:
        return float(np.ptp(self.log_hazard) / np.ptp(self.log_hours)) / 10

    @cached_property
    def _spline(self) -> "CubicHermiteSpline":
        """A cubic spline whose slopes are held to Hyman's bounds, so that it never turns back."""
        from scipy.interpolate import CubicHermiteSpline, CubicSpline

        logs, heights = self.log_hours, self.log_hazard
        chords = np.diff(heights) / np.diff(logs)
        most = 3 * np.minimum(np.r_[chords[0], chords], np.r_[chords, chords[-1]])
        slopes = np.clip(CubicSpline(logs, heights, bc_type="natural")(logs, 1), 0, most)
        return CubicHermiteSpline(logs, heights, slopes)


def _has_a_fall(alive: Floats) -> Flags:
    return -np.diff(alive) > _TOLERANCE / 10
