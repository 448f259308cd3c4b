"""Charts of one quantity against another."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Any, Literal

from markupsafe import Markup

from ..rendering import render
from .axes import Axis, Scale

_STYLES = 6
_LABEL_PX = 15


@dataclass(frozen=True)
class Series:
    """A curve, which breaks where a value is None. `low` and `high` shade a band around it.

    `steps` holds each value until the next x. `dots` marks each point on a line or on steps.
    Six series have distinct colours and dashes; `style` picks one, from 0, in place of the next.
    """

    name: str
    x: Sequence[float]
    y: Sequence[float | None]
    kind: Literal["line", "steps", "points"] = "line"
    low: Sequence[float | None] | None = None
    high: Sequence[float | None] | None = None
    dots: bool = False
    style: int | None = None


@dataclass(frozen=True)
class Mark:
    """A point that stands out, with a few words beside it."""

    label: str
    x: float
    y: float


@dataclass(frozen=True)
class Rule:
    """A line across the chart at `x` or at `y`, such as a target."""

    label: str
    x: float | None = None
    y: float | None = None


def line_chart(
    title: str,
    series: Sequence[Series],
    *,
    x: Axis,
    y: Axis,
    marks: Sequence[Mark] = (),
    rules: Sequence[Rule] = (),
    height_px: int = 240,
) -> Markup:
    """There is a legend if there are several series."""
    extras: list[Mark | Rule] = [*marks, *rules]
    across = Scale(x, [*(v for s in series for v in s.x), *(m.x for m in extras)])
    heights = [v for s in series for part in (s.y, s.low, s.high) if part is not None for v in part]
    up = Scale(y, [*heights, *(m.y for m in extras)])
    levels = [r.y for r in rules if r.y is not None]
    return render(
        "kit/lines.html",
        title=title,
        x=across,
        y=up,
        height_px=height_px,
        margin_px=10 + 7 * max((len(label) for _, label in up.ticks), default=0),
        curves=[_curve(each, index, across, up) for index, each in enumerate(series)],
        level_side=_clearer_side(series, levels[0]) if levels else 0,
        marks=_placed(marks, across, up, bool(series) and _is_rising(series[0]), height_px),
        uprights=[
            (r.label, across(r.x)) for r in rules if r.x is not None and _is_in_view(across, r.x)
        ],
        levels=[
            (r.label, _down(up(r.y))) for r in rules if r.y is not None and _is_in_view(up, r.y)
        ],
    )


def _curve(series: Series, index: int, across: Scale, up: Scale) -> dict[str, Any]:
    def runs(values: Sequence[float | None]) -> list[list[tuple[float, float]]]:
        points = [
            (across(x), _down(up(y)))
            if y is not None and across.axis.holds(x) and up.axis.holds(y)
            else None
            for x, y in zip(series.x, values, strict=True)
        ]
        unbroken = [[p for p in run if p] for drawn, run in groupby(points, bool) if drawn]
        return [_stepped(run) for run in unbroken] if series.kind == "steps" else unbroken

    band = ""
    if series.low is not None and series.high is not None:
        edges = [
            [point for run in runs(edge) for point in run] for edge in (series.low, series.high)
        ]
        band = _path([edges[0] + edges[1][::-1]]) if all(edges) else ""
    dotted = series.kind == "points" or series.dots or len(series.x) == 1
    return {
        "name": series.name,
        "style": (index if series.style is None else series.style) % _STYLES,
        "line": "" if series.kind == "points" else _path(runs(series.y)),
        "band": band,
        "dots": [
            (across(x), _down(up(y)), f"{across.axis.text(x)}: {up.axis.text(y)}")
            for x, y in (zip(series.x, series.y, strict=True) if dotted else ())
            if y is not None and _is_in_view(across, x) and _is_in_view(up, y)
        ],
    }


def _clearer_side(series: Sequence[Series], level: float) -> int:
    """The end, 0 or 100, at which the curves are further from a level and so from its label."""
    curves = [[y for y in each.y if y is not None] for each in series]
    left, right = (
        min((abs(curve[end] - level) for curve in curves if curve), default=0) for end in (0, -1)
    )
    return 0 if left >= right else 100


def _placed(
    marks: Sequence[Mark], across: Scale, up: Scale, is_rising: bool, height_px: int
) -> list[tuple[str, float, float, float]]:
    """Each label goes on the side that the curve leaves clear, and below any that it would hit."""
    placed: list[tuple[str, float, float, float]] = []
    for mark in sorted(marks, key=lambda each: -each.y):
        if not (_is_in_view(across, mark.x) and _is_in_view(up, mark.y)):
            continue
        x, down = across(mark.x), _down(up(mark.y))
        is_below = down < 6 or (down < 90 and is_rising == (x <= 60))
        shift_px = 19.0 if is_below else -8.0
        for _, other_x, other_down, other_shift_px in placed:
            apart_px = (down - other_down) * height_px / 100 + shift_px - other_shift_px
            if abs(x - other_x) < 20 and abs(apart_px) < _LABEL_PX:
                shift_px += _LABEL_PX - apart_px
        placed.append((mark.label, x, down, round(shift_px, 1)))
    return placed


def _is_rising(series: Series) -> bool:
    known = [y for y in series.y if y is not None]
    return bool(known) and known[-1] > known[0]


def _is_in_view(scale: Scale, value: float) -> bool:
    return scale.axis.holds(value) and 0 <= scale(value) <= 100


def _down(place: float) -> float:
    return round(100 - place, 2)


def _stepped(run: list[tuple[float, float]]) -> list[tuple[float, float]]:
    return [run[0], *(p for (_, held), (x, y) in pairwise(run) for p in ((x, held), (x, y)))]


def _path(runs: list[list[tuple[float, float]]]) -> str:
    return "".join("M" + " ".join(f"{x:g},{y:g}" for (x, y), _ in groupby(run)) for run in runs)
