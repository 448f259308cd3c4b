"""The charts of `upgrade` and of the `testplan` commands, each with its caption."""

from collections.abc import Iterator
from functools import singledispatch

import numpy as np
from markupsafe import Markup

from sparewise.models import testplan
from sparewise.pipelines import counted, decisions

from ..wording.digests import given
from ..wording.figures import amount
from ..wording.upgrade import option_name
from .axes import Axis
from .lines import Mark, Rule, Series, line_chart

Charts = Iterator[tuple[Markup, str]]

_POINTS = 101
_MOST_CURVES = 6
_NO_PRIOR = testplan.NO_EVIDENCE
_HOURS = Axis("Test hours", low=0)
_WEIGHT = Axis("Weight on the built-in test", low=0, high=1)
_CHANCE = Axis("Chance", percent=True, low=0, high=1)
_CONFIDENCE = Axis("Confidence", percent=True, low=0, high=1)


@singledispatch
def charts(result: decisions.Answer) -> Charts:
    raise TypeError(f"There are no charts for {type(result).__name__}.")


@charts.register
def _confidence(result: decisions.ConfidenceResult) -> Charts:
    here = Mark("This test", result.settings["hours"], result.confidence)
    failures = sorted({cell.failures for cell in result.table})
    return _confidence_curves(result, failures, here)


@charts.register
def _hours(result: decisions.HoursResult) -> Charts:
    needed = Mark("Needed", result.hours, result.settings["confidence"]) if result.hours else None
    return _confidence_curves(result, [row.failures for row in result.table], needed)


def _confidence_curves(
    result: decisions.ConfidenceResult | decisions.HoursResult,
    counts: list[int],
    mark: Mark | None,
) -> Charts:
    earlier, mtbf = decisions.evidence_of(result.prior), result.settings["mtbf"]
    failures, level = result.settings["failures"], result.settings["confidence"]
    # Far enough to show where the curve crosses the line, with the prior and without.
    crossings = [testplan.hours_needed(mtbf, failures, level, p) for p in (earlier, _NO_PRIOR)]
    lengths = np.linspace(0, 1.5 * max(*crossings, mark.x if mark else 0), _POINTS).tolist()

    def curve(name: str, failures: int, prior: testplan.Evidence) -> Series:
        tests = (testplan.Evidence(hours, failures) for hours in lengths)
        return Series(name, lengths, [testplan.confidence(prior + test, mtbf) for test in tests])

    def chart(title: str, series: list[Series]) -> Markup:
        rules, marks = [Rule("Required", y=level)], [mark] if mark else []
        return line_chart(title, series, x=_HOURS, y=_CONFIDENCE, rules=rules, marks=marks)

    yield (
        chart(
            f"Confidence in an MTBCF above {given(mtbf)} hours",
            [curve(counted(failures, "failure"), failures, earlier) for failures in counts],
        ),
        "Each curve is a number of failures in the test. Where it crosses the line, the test is "
        "long enough.",
    )
    if result.prior:
        both = [curve("With", failures, earlier), curve("Without", failures, _NO_PRIOR)]
        yield (
            chart(f"With and without the prior, at {counted(failures, 'failure')}", both),
            "The gap between the curves, along the line, is the hours saved or added.",
        )


@charts.register
def _plan(result: decisions.PlanResult) -> Charts:
    points = result.operating_characteristic
    chart = line_chart(
        "Chance of passing",
        [Series("Plan", [p.true_mtbf_hours for p in points], [p.pass_probability for p in points])],
        x=Axis("True MTBCF, hours"),
        y=_CHANCE,
        marks=[
            Mark("Required", result.settings["mtbf"], result.consumer_risk),
            Mark("Good", result.good_mtbf_hours, 1 - result.producer_risk),
        ],
    )
    yield (
        chart,
        "The consumer's risk is the height of the first mark. The producer's risk is the second "
        "mark's distance from the top.",
    )


@charts.register
def _bit(result: decisions.BitResult) -> Charts:
    asked, found = result.settings, result.demonstration
    up = Axis("Effectiveness", high=1)
    if result.single_event is not None:
        ends = testplan.single_event_effectiveness(found, [0, 1], asked["false_alarm_probability"])
        chart = line_chart(
            "In a single event",
            [Series("Effectiveness", [0, 1], ends.tolist())],
            x=Axis("Chance of a failure", percent=True, low=0, high=1),
            y=up,
            marks=[Mark("This event", asked["failure_probability"], result.single_event)],
        )
        yield chart, "False alarms set the left end, and missed faults the right."
    if asked["hours"] is not None:
        hours, mtbf = np.linspace(0, 2 * asked["hours"], _POINTS), asked["mtbf"]
        alarms = asked["false_alarms_per_hour"]
        curves = {
            "Faultless": testplan.faultless_effectiveness(found, hours, mtbf, alarms),
            "Proportional": testplan.proportional_effectiveness(found, hours, mtbf),
        }
        chart = line_chart(
            "In a timed test",
            [Series(name, hours.tolist(), curve.tolist()) for name, curve in curves.items()],
            x=_HOURS,
            y=up,
            rules=[Rule("This test", x=asked["hours"])],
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
        y=_CHANCE,
        rules=[Rule("Required", x=required)],
    )
    return chart, "The height just left of the line is the chance of failing."


@charts.register
def _demo(result: decisions.DemoResult) -> Charts:
    asked = result.settings
    yield _distribution(result, "effectiveness", asked["required"])
    largest = 2 * max(asked["faults"], result.faults_needed or 0, 10)
    sizes = np.unique(np.linspace(1, largest, 500).round().astype(np.int64))
    found = asked["detection"] * asked["isolation"]
    chances = testplan.demo_pass_chances(found, asked["required"], sizes)
    chart = line_chart(
        "Chance of passing, by size",
        [Series("Chance", sizes.tolist(), chances.tolist())],
        x=Axis("Faults", whole=True, low=0),
        y=Axis("Chance", percent=True, high=1),
        rules=[Rule("Wanted", y=asked["probability"])],
        marks=[Mark("This size", asked["faults"], result.pass_probability)],
    )
    yield chart, "The chance jumps up at each size that allows one more miss."


@charts.register
def _availability(result: decisions.AvailabilityResult) -> Charts:
    yield _distribution(result, "availability", result.settings["required"])


@charts.register
def _suitability(result: decisions.SuitabilityResult) -> Charts:
    yield _distribution(result, "suitability", result.required)
    forms = {
        row.form: [r for r in result.by_weight if r.form == row.form] for row in result.by_weight
    }
    rows = forms[result.settings["form"]]
    weights = [row.weight for row in rows]
    chart = line_chart(
        f"Suitability across the weight, {result.settings['form']}",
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


@charts.register
def _design(result: decisions.DesignResult) -> Charts:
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


@charts.register
def _score(result: decisions.ScoreResult) -> Charts:
    shown = result.results[: _MOST_CURVES - 1]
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
        more = _only_the_first(len(shown), len(result.results))
        yield chart, f"A result passes where it is on or above the required line.{more}"


@charts.register
def _upgrade(result: decisions.UpgradeResult) -> Charts:
    shown, best = result.options[:_MOST_CURVES], result.options[0]
    # Far past the best numbers the curves only fall, and would squeeze the part that matters.
    most = max(3 * max(option.tests for option in shown), 10)
    ends = [sum(tests <= most for tests in option.curve_tests) for option in shown]
    across, more = (
        Axis("Tests", whole=True, low=0),
        _only_the_first(len(shown), len(result.options)),
    )

    def curves(field: str) -> list[Series]:
        return [
            Series(option_name(option), option.curve_tests[:end], getattr(option, field)[:end])
            for option, end in zip(shown, ends, strict=True)
        ]

    highest = max(best.expected_successes, result.current_block_successes)
    chart = line_chart(
        "Expected successes",
        curves("curve_successes"),
        x=across,
        y=Axis("Successful missions", low=0, high=1.2 * highest or None),
        rules=[Rule("Current block", y=result.current_block_successes)],
        marks=[
            Mark(f"Best: {amount(best.expected_successes)}", best.tests, best.expected_successes)
        ],
        height_px=320,
    )
    yield chart, f"Tests remove defects, but leave less money for copies.{more}"
    chart = line_chart(
        "Chance of mission success",
        curves("curve_probability"),
        x=across,
        y=Axis("Chance", percent=True),
        rules=[Rule("Current block", y=result.current_block_probability)],
        height_px=320,
    )
    yield chart, f"Each curve levels off at the chance of success with no defect.{more}"


def _only_the_first(shown: int, count: int) -> str:
    return f" The first {shown} of {count:,} are drawn." if count > shown else ""
