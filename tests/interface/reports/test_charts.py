import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sparewise.reports.charts import (
    Axis,
    Bar,
    Mark,
    Series,
    Swing,
    bar_chart,
    line_chart,
    tornado_chart,
)
from sparewise.reports.charts.axes import Scale

UNIT = Axis("Unit", low=0, high=1)


def paths(chart, kind="line"):
    return re.findall(rf'<path class="{kind} s\d" d="([^"]*)"', chart)


def bars(chart):
    found = re.findall(r'<rect class="bar s(\d)" x="(.*?)%" width="(.*?)%"', chart)
    return [(int(style), float(left), float(width)) for style, left, width in found]


@pytest.mark.parametrize(
    ("axis", "values", "labels"),
    [
        (Axis(""), [3, 97], ["0", "20", "40", "60", "80", "100"]),
        (
            Axis("", percent=True, high=1),
            [0.9991],
            ["99.9%", "99.92%", "99.94%", "99.96%", "99.98%", "100%"],
        ),
        (Axis("", whole=True), [0, 2], ["0", "1", "2"]),
        (Axis(""), [0, 1.4e6], ["0", "500k", "1M", "1.5M"]),
    ],
)
def test_ticks_are_round(axis, values, labels):
    assert [label for _, label in Scale(axis, values).ticks] == labels


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(st.floats(-1e15, 1e15), max_size=4), st.booleans())
def test_every_value_lies_on_its_axis(values, percent):
    scale = Scale(Axis("", percent=percent), [*values, None, math.inf, math.nan])
    assert all(0 <= scale(value) <= 100 for value in values)
    assert 1 <= len(scale.ticks) <= 8


def test_a_line_breaks_at_a_gap_and_runs_downwards_from_the_top():
    series = Series("a", [0, 0.25, 0.5, 0.75, 1], [1, 0.9, None, 0.2, 0])
    assert paths(line_chart("", [series], x=UNIT, y=UNIT)) == ["M0,0 25,10M75,80 100,100"]


def test_steps_hold_their_value_and_so_does_their_band():
    series = Series("a", [0, 0.5], [1, 0.4], "steps", low=[0.8, 0.2], high=[1, 0.6])
    chart = line_chart("", [series], x=UNIT, y=UNIT)
    assert paths(chart) == ["M0,0 50,0 50,60"]
    assert paths(chart, "band") == ["M0,20 50,20 50,80 50,40 50,0 0,0Z"]


def test_bars_start_at_zero():
    chart = bar_chart("", [Bar("a", 3), Bar("b", -1)], axis=Axis(""))
    assert bars(chart) == [(0, 25, 75), (0, 0, 25)]


def test_a_tornado_has_its_widest_swing_first():
    swings = [Swing("narrow", 0.6, 0.45), Swing("wide", 0.1, 0.8)]
    chart = tornado_chart("", swings, base=0.5, axis=UNIT)
    assert bars(chart) == [(0, 10, 40), (1, 50, 30), (0, 50, 10), (1, 45, 5)]


def test_names_stay_text():
    name = '"><b>$x$'
    axis, series = Axis(name), [Series(name, [0], [0])] * 2
    for chart in (
        line_chart(name, series, x=axis, y=axis, marks=[Mark(name, 0, 0)]),
        bar_chart(name, [Bar(name, 1, name)], axis=axis),
        tornado_chart(name, [Swing(name, 0, 1)], base=0, axis=axis, legend=(name, name)),
    ):
        assert "<b>" not in chart
        assert "&lt;b&gt;$x$" in chart
