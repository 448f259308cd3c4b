"""The charts of the built-in test, availability and the suitability that they make."""

import numpy as np
from markupsafe import Markup

from sparewise.models import testplan
from sparewise.pipelines import decisions
from sparewise.schemas import decisions as flags

from ..charts import Axis, Mark, Rule, Series, line_chart
from .decision_charts import CHANCE, HOURS, MOST_CURVES, POINTS, Charts, only_the_first

_WEIGHT = Axis("Weight on the built-in test", low=0, high=1)


def bit_charts(result: decisions.BitResult) -> Charts:
    asked, found = flags.BitSettings.of(result.settings), result.demonstration
    up = Axis("Effectiveness", high=1)
    if result.single_event is not None and asked.failure_probability is not None:
        ends = testplan.single_event_effectiveness(found, [0, 1], asked.false_alarm_probability)
        chart = line_chart(
            "In a single event",
            [Series("Effectiveness", [0, 1], ends.tolist())],
            x=Axis("Chance of a failure", percent=True, low=0, high=1),
            y=up,
            marks=[Mark("This event", asked.failure_probability, result.single_event)],
        )
        yield chart, "False alarms set the left end, and missed faults the right."
    if asked.hours is not None and asked.mtbf is not None:
        hours, mtbf = np.linspace(0, 2 * asked.hours, POINTS), asked.mtbf
        alarms = asked.false_alarms_per_hour
        curves = {
            "Faultless": testplan.faultless_effectiveness(found, hours, mtbf, alarms),
            "Proportional": testplan.proportional_effectiveness(found, hours, mtbf),
        }
        chart = line_chart(
            "In a timed test",
            [Series(name, hours.tolist(), curve.tolist()) for name, curve in curves.items()],
            x=HOURS,
            y=up,
            rules=[Rule("This test", x=asked.hours)],
        )
        yield chart, "A long test is rarely faultless, while the share isolated settles."


def _distribution(result: decisions.Forecast, measure: str, required: float) -> tuple[Markup, str]:
    values = np.array([outcome.value for outcome in result.distribution])
    below = np.cumsum([outcome.probability for outcome in result.distribution])
    # Steps too small to see would stretch the axis and swell the page.
    seen = np.flatnonzero(np.diff(np.floor(below * 2000 + 1e-6), prepend=0))
    steps = Series(
        "Chance",
        [values[seen[0]], *values[seen].tolist()],
        [0, *np.minimum(below[seen], 1).tolist()],
        kind="steps",
    )
    chart = line_chart(
        "Chance of this result or less",
        [steps],
        x=Axis(f"Observed {measure}"),
        y=CHANCE,
        rules=[Rule("Required", x=required)],
    )
    return chart, "The height just left of the line is the chance of failing."


def demo_charts(result: decisions.DemoResult) -> Charts:
    asked = flags.DemoSettings.of(result.settings)
    yield _distribution(result, "effectiveness", asked.required)
    largest = 2 * max(asked.faults, result.faults_needed or 0, 10)
    sizes = np.unique(np.linspace(1, largest, 500).round().astype(np.int64))
    found = asked.detection * asked.isolation
    chances = testplan.demo_pass_chances(found, asked.required, sizes)
    chart = line_chart(
        "Chance of passing, by size",
        [Series("Chance", sizes.tolist(), chances.tolist())],
        x=Axis("Faults", whole=True, low=0),
        y=Axis("Chance", percent=True, high=1),
        rules=[Rule("Wanted", y=asked.probability)],
        marks=[Mark("This size", asked.faults, result.pass_probability)],
    )
    yield chart, "The chance jumps up at each size that allows one more miss."


def availability_charts(result: decisions.AvailabilityResult) -> Charts:
    required = flags.AvailabilitySettings.of(result.settings).required
    yield _distribution(result, "availability", required)


def suitability_charts(result: decisions.SuitabilityResult) -> Charts:
    yield _distribution(result, "suitability", result.required)
    forms = {
        row.form: [r for r in result.by_weight if r.form == row.form] for row in result.by_weight
    }
    chosen = flags.SuitabilityFile.of(result.settings).form
    rows = forms[chosen]
    weights = [row.weight for row in rows]
    chart = line_chart(
        f"Suitability across the weight, {chosen}",
        [
            Series("Mean", weights, [row.mean for row in rows]),
            Series("At least (99%)", weights, [row.at_least for row in rows]),
            Series("Required", weights, [row.required for row in rows]),
        ],
        x=_WEIGHT,
        y=Axis("Suitability", high=1),
    )
    yield chart, "At a weight of 0 only availability counts, and at 1 only the built-in test."
    chart = line_chart(
        "Chance of passing across the weight",
        [
            Series(form.capitalize(), weights, [row.pass_probability for row in each], dots=True)
            for form, each in forms.items()
        ],
        x=_WEIGHT,
        y=Axis("Chance", percent=True, high=1),
    )
    yield chart, "Each form is judged against the requirement in that same form."


def design_charts(result: decisions.DesignResult) -> Charts:
    if (best := result.cheapest) is None:
        return
    faults, across = [each.faults for each in result.by_faults], Axis("Faults", whole=True, low=0)
    for name, field, caption in (
        ("Cost", "cost", "A size with no point has no length that will do."),
        ("Hours", "hours", "Faults and hours can stand in for each other, up to a point."),
    ):
        heights = [getattr(each, field) for each in result.by_faults]
        chart = line_chart(
            f"{name} of the shortest test that will do",
            [Series(name, faults, heights, kind="points")],
            x=across,
            y=Axis(name, low=0),
            marks=[Mark("Cheapest", best.faults, getattr(best, field))],
        )
        yield chart, caption


def score_charts(result: decisions.ScoreResult) -> Charts:
    shown = result.results[: MOST_CURVES - 1]
    for form in ("multiplicative", "additive"):
        rows = {s.name: [row for row in s.by_weight if row.form == form] for s in shown}
        first = rows[shown[0].name]
        weights = [row.weight for row in first]
        chart = line_chart(
            f"Suitability across the weight, {form}",
            [
                *(
                    Series(name, weights, [r.suitability for r in own])
                    for name, own in rows.items()
                ),
                Series("Required", weights, [row.required for row in first]),
            ],
            x=_WEIGHT,
            y=Axis("Suitability", high=1),
        )
        more = only_the_first(len(shown), len(result.results))
        yield chart, f"A result passes where it is on or above the required line.{more}"
