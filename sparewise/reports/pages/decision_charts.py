"""What the charts of `upgrade` and of the `testplan` commands share."""

from collections.abc import Iterator

from markupsafe import Markup

from ..charts import Axis

Charts = Iterator[tuple[Markup, str]]
"""Each chart with its caption."""

POINTS = 101
MOST_CURVES = 6
HOURS = Axis("Test hours", low=0)
CHANCE = Axis("Chance", percent=True, low=0, high=1)


def only_the_first(shown: int, count: int) -> str:
    return f" The first {shown} of {count:,} are drawn." if count > shown else ""
