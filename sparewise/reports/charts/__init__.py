"""SVG charts, which stretch to the page's width while their text keeps its size."""

from .axes import Axis
from .bars import Bar, Swing, bar_chart, tornado_chart
from .lines import Mark, Rule, Series, line_chart

__all__ = [
    "Axis",
    "Bar",
    "Mark",
    "Rule",
    "Series",
    "Swing",
    "bar_chart",
    "line_chart",
    "tornado_chart",
]
