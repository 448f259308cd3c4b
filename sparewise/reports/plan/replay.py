"""How earlier lists fared on the records' own past, against what they promised."""

from datetime import date
from itertools import accumulate
from typing import Any

from markupsafe import Markup

from sparewise.pipelines import replaying

from ..charts import Axis, Series, line_chart
from ..summaries import replays


def replay_view(replay: replaying.ReplayResult | None) -> dict[str, Any] | None:
    if replay is None or not replay.windows:
        return None
    return {
        "result": replay,
        "chart": _chart(replay),
        "played": replays.what_was_played(replay),
        "interval": replays.interval(replay),
        "dates": replays.dates_table(replay),
        "ran_out": replays.ran_out_table(replay),
    }


def _chart(replay: replaying.ReplayResult) -> Markup:
    periods = replay.periods
    years = [_year(each.starts_on) for each in periods]
    windows = list(accumulate(each.windows for each in periods))

    def so_far(counts: list[float]) -> list[float]:
        return [total / played for total, played in zip(accumulate(counts), windows, strict=True)]

    return line_chart(
        "Earlier lists, replayed on the past",
        [
            Series("Delivered so far", years, so_far([each.survived for each in periods])),
            Series("Promised", years, so_far([each.promised * each.windows for each in periods])),
            Series(
                *("Each period", years, [each.survived / each.windows for each in periods]),
                "points",
                style=0,
            ),
        ],
        x=Axis("Start of the window", years=True),
        y=Axis("Windows survived", percent=True, low=0, high=1),
        height_px=200,
    )


def _year(day: date) -> float:
    return day.year + (day.timetuple().tm_yday - 1) / 366
