"""Charts with a row for each thing compared."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Any

from markupsafe import Markup

from ..rendering import render
from .axes import Axis, Scale

# On a phone, and beside another figure.
_ROW_WIDTHS_PX = (305, 385)


@dataclass(frozen=True)
class Bar:
    """`text` stands in for the printed value. `style` picks a colour, from 0."""

    label: str
    value: float
    text: str | None = None
    style: int = 0


@dataclass(frozen=True)
class Swing:
    """The result with one input at its low value and at its high value."""

    label: str
    at_low: float
    at_high: float


def bar_chart(title: str, bars: Sequence[Bar], *, axis: Axis) -> Markup:
    """Horizontal bars from zero, in the order given."""
    scale = Scale(axis, [0, *(bar.value for bar in bars)])
    rows = [
        _row(bar.label, bar.text or axis.text(bar.value), [_span(scale, 0, bar.value, bar.style)])
        for bar in bars
    ]
    return render("kit/bars.html", title=title, x=scale, rows=rows, base=None, legend=())


def tornado_chart(
    title: str,
    swings: Sequence[Swing],
    *,
    base: float,
    axis: Axis,
    legend: tuple[str, str] = ("Input low", "Input high"),
) -> Markup:
    """Bars either side of the `base` result, the widest swing first."""
    axis = replace(axis, title=f"{axis.title}; the line is at {axis.text(base)}")
    scale = Scale(axis, [base, *(value for s in swings for value in (s.at_low, s.at_high))])
    rows = []
    for swing in sorted(swings, key=lambda s: -abs(s.at_high - s.at_low)):
        spans = [_span(scale, base, swing.at_low, 0), _span(scale, base, swing.at_high, 1)]
        # The shorter bar goes on top, in case both lie on one side.
        spans.sort(key=lambda span: -span[1])
        rows.append(
            _row(swing.label, f"{axis.text(swing.at_low)} to {axis.text(swing.at_high)}", spans)
        )
    return render(
        "kit/bars.html", title=title, x=scale, rows=rows, base=scale.inside(base), legend=legend
    )


def _span(scale: Scale, start: float, end: float, style: int) -> tuple[float, float, int]:
    left, right = sorted((scale.inside(start), scale.inside(end)))
    return left, round(right - left, 2), style


def _row(label: str, text: str, spans: list[tuple[float, float, int]]) -> dict[str, Any]:
    short, longer = (_cut(label, max(90, px - 8 * len(text))) for px in _ROW_WIDTHS_PX)
    return {"label": label, "short": short, "longer": longer, "text": text, "spans": spans}


def _cut(label: str, room_px: int) -> str:
    """SVG cannot wrap or clip text with an ellipsis, so the width is estimated."""
    widths_px = accumulate(map(_letter_px, label[:room_px]))
    fitting = sum(width <= room_px - 12 for width in widths_px)
    return label if fitting >= len(label) - 1 else f"{label[:fitting].rstrip()}…"


def _letter_px(letter: str) -> float:
    if letter in "MWmw@%" or ord(letter) > 0x2000:
        return 12.5
    return 8.7 if letter.isupper() else 3.8 if letter in " ,.-ijltfr" else 7.0
