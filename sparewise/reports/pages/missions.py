"""The report of `mission`."""

from itertools import accumulate
from operator import mul
from pathlib import Path

from markupsafe import Markup

from sparewise.pipelines import missions

from ..charts import Axis, Bar, Mark, Series, Swing, bar_chart, line_chart, tornado_chart
from ..figures import percent, whole
from ..rendering import write_page
from ..summaries import missions as wording

_MOST_BARS = 12
TENTHS = ("Input 10% lower", "Input 10% higher")


def write_mission_report(result: missions.MissionResult, out: Path) -> Path:
    return write_page(
        out / "mission.html",
        "mission.html",
        wording.of_mission(result),
        result.notices,
        result=result,
        wording=wording,
        comparison=_comparison_charts(result),
        details=[(c, _mission_charts(c), _cost_charts(c)) for c in result.candidates],
    )


def _comparison_charts(result: missions.MissionResult) -> list[Markup]:
    if len(result.candidates) == 1:
        return []
    field = result.ranked_by
    is_chance = field != "cost_effectiveness"
    axis = Axis(field.capitalize() if is_chance else "Effectiveness per million", percent=is_chance)
    bars = [
        Bar(f"{c.name}{'' if c.rank else ' (ruled out)'}", value, style=0 if c.rank else 1)
        for c in result.candidates
        if (value := getattr(c, field)) is not None
    ]
    charts = [bar_chart("The ranking", bars, axis=axis)]
    placed = [
        (c, c.life_cycle_cost, c.effectiveness)
        for c in result.candidates
        if c.life_cycle_cost is not None and c.effectiveness is not None
    ]
    if len(placed) < 2:
        return charts
    series = []
    for standing, style in (("non-dominated", 0), ("dominated", 4), ("ruled out", 1)):
        if points := [(x, y) for c, x, y in placed if wording.standing(c) == standing]:
            costs, chances = zip(*points, strict=True)
            series.append(Series(standing.capitalize(), costs, chances, "points", style=style))
    frontier = line_chart(
        "Effectiveness against cost, labelled by rank",
        series,
        x=Axis("Life-cycle cost"),
        y=Axis("Reliability times availability", percent=True),
        marks=[Mark(str(c.rank), x, y) for c, x, y in placed if c.rank],
    )
    return [*charts, frontier]


def _mission_charts(candidate: missions.Candidate) -> list[Markup]:
    phases = candidate.phases
    ends = [0.0, *accumulate(phase.hours for phase in phases)]
    exact = [1.0, *(phase.reliability_to_end for phase in phases)]
    product = [1.0, *accumulate((phase.reliability_from_all_up for phase in phases), mul)]
    worst = sorted(candidate.systems, key=lambda system: -system.losses_per_1000)[:_MOST_BARS]
    return [
        line_chart(
            "Chance of reaching the end of each phase",
            [
                Series("Exact", ends, exact, dots=True),
                Series("Product of phases", ends, product, dots=True),
            ],
            x=Axis("Hours into the mission", low=0),
            y=Axis("Chance", percent=True),
        ),
        bar_chart(
            "The systems that end missions",
            [Bar(system.name, system.losses_per_1000) for system in worst],
            axis=Axis("Losses per 1,000 missions"),
        ),
    ]


def _cost_charts(candidate: missions.Candidate) -> list[Markup]:
    total = candidate.life_cycle_cost
    if not total:
        return []
    axis = Axis("Life-cycle cost")
    parts = [
        Bar(name.capitalize(), cost, f"{whole(cost)} ({percent(cost / total)})")
        for name, cost in candidate.cost_breakdown.items()
    ]
    swings = [
        Swing(driver.input, driver.cost_if_lower, driver.cost_if_higher)
        for driver in candidate.cost_drivers[:_MOST_BARS]
        if driver.cost_if_higher > driver.cost_if_lower
    ]
    return [
        bar_chart("Where the money goes", parts, axis=axis),
        tornado_chart("What drives the cost", swings, base=total, axis=axis, legend=TENTHS),
    ]
