"""Axes with round ticks, few and short enough for a phone."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from ..figures import figure, percent

_MOST_INTERVALS = 5
_LEAST_TICK_GAP = 13
_SUFFIXES = ((1e12, "T"), (1e9, "bn"), (1e6, "M"), (1e3, "k"))


@dataclass(frozen=True)
class Axis:
    """`title` gives the unit. An end that is not fixed by `low` or `high` follows the data.

    `percent` shows 0.85 as 85%. `whole` keeps the ticks on whole numbers. With `years`, 2024.5 is
    shown as 2024-07. `paper` spaces the values by their logarithm, or as on Weibull paper.
    """

    title: str
    percent: bool = False
    low: float | None = None
    high: float | None = None
    whole: bool = False
    years: bool = False
    paper: Literal["even", "log", "weibull"] = "even"

    def holds(self, value: float | None) -> bool:
        if value is None or not math.isfinite(value):
            return False
        return self.paper == "even" or 0 < value < (1 if self.paper == "weibull" else math.inf)

    def position(self, value: float) -> float:
        """On the paper's own even scale."""
        if self.paper == "even":
            return float(value)
        return math.log(-math.log1p(-value) if self.paper == "weibull" else value)

    def text(self, value: float | None) -> str:
        if self.percent:
            return percent(value)
        if self.years and value is not None:
            year, month = divmod(math.floor(12 * value + 1e-6), 12)
            return f"{year}-{month + 1:02}"
        return f"{value:,.0f}" if self.whole and value is not None else figure(value)


class Scale:
    """An axis fitted to its values. Calling it gives a value's place, from 0 to 100."""

    def __init__(self, axis: Axis, values: Iterable[float | None]) -> None:
        self.axis = axis
        known = [v for v in (*values, axis.low, axis.high) if v is not None and axis.holds(v)]
        low = float(min(known, default=1) if axis.low is None else axis.low)
        high = float(max(known, default=1) if axis.high is None else axis.high)
        if axis.paper != "even":
            self._low, self._high = axis.position(low), axis.position(high)
            ticks = self._uneven_ticks(low, high)
            self.ticks = [(self(tick), self._label(tick, ticks[-1])) for tick in ticks]
            return
        if high - low <= 1e-9 * max(abs(low), abs(high)):
            low, high = _widened(low, axis)
        step = _round_step((high - low) / _MOST_INTERVALS, axis.whole)
        if axis.years and step < 1:
            step = next(months for months in (1, 3, 6) if months >= 12 * step - 1e-9) / 12
        self._has_whole_ticks = step >= 1
        self._low = math.floor(low / step + 1e-9) * step if axis.low is None else low
        self._high = math.ceil(high / step - 1e-9) * step if axis.high is None else high
        first, last = math.ceil(self._low / step - 1e-9), math.floor(self._high / step + 1e-9)
        ticks = [count * step for count in range(first, last + 1)]
        self.ticks = [(self(tick), self._label(tick, ticks[-1])) for tick in ticks]

    def __call__(self, value: float) -> float:
        return round(100 * (self.axis.position(value) - self._low) / (self._high - self._low), 2)

    def inside(self, value: float) -> float:
        """The place, or the nearer end."""
        return min(100.0, max(0.0, self(value)))

    def _uneven_ticks(self, low: float, high: float) -> list[float]:
        """Powers of ten first, then less round values wherever there is room."""
        powers = [10.0**each for each in range(math.ceil(math.log10(high)), -10, -1)]
        wanted = [power * times for times in (1, 5, 2, 3, 7, 1.5, 4, 6, 8) for power in powers]
        if self.axis.paper == "weibull":
            wanted = [0.5, 0.1, 0.9, 0.99, *wanted]
        ticks: list[float] = []
        for value in (each for each in wanted if low <= each <= high):
            if all(abs(self(value) - self(tick)) >= _LEAST_TICK_GAP for tick in ticks):
                ticks.append(value)
        return sorted(ticks) or [float(f"{(low + high) / 2:.3g}")]

    def _label(self, tick: float, largest: float) -> str:
        if self.axis.percent:
            return f"{100 * tick:,.10g}%"
        if self.axis.years:
            return self.axis.text(tick).removesuffix("-01" if self._has_whole_ticks else "")
        if largest >= 1e4 and abs(tick) < 1e15:
            for size, suffix in _SUFFIXES:
                if abs(tick) >= size:
                    return f"{tick / size:.10g}{suffix}"
        return f"{tick:,.10g}"


def _widened(value: float, axis: Axis) -> tuple[float, float]:
    """A range for data that has only one value."""
    if axis.percent and 0 <= value <= 1:
        return 0.0, 1.0
    if axis.years:
        return value - 0.25, value + 0.25
    if not value:
        return 0.0, 1.0
    return min(0.0, 2 * value), max(0.0, 2 * value)


def _round_step(least: float, whole: bool) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * times for times in (1, 2, 5, 10) if power * times >= least * (1 - 1e-9))
    return max(step, 1.0) if whole else step
