"""The charts of tests that demonstrate an MTBCF."""

import numpy as np
from markupsafe import Markup

from sparewise.models import testplan
from sparewise.pipelines import decisions
from sparewise.schemas import counted
from sparewise.schemas import decisions as flags

from ..charts import Axis, Mark, Rule, Series, line_chart
from ..figures import given
from .decision_charts import CHANCE, HOURS, POINTS, Charts

_NO_PRIOR = testplan.NO_EVIDENCE
_CONFIDENCE = Axis("Confidence", percent=True, low=0, high=1)


def confidence_charts(result: decisions.ConfidenceResult) -> Charts:
    here = Mark("This test", flags.ConfidenceSettings.of(result.settings).hours, result.confidence)
    failures = sorted({cell.failures for cell in result.table})
    return _confidence_curves(result, failures, here)


def hours_charts(result: decisions.HoursResult) -> Charts:
    level = flags.HoursSettings.of(result.settings).confidence
    needed = Mark("Needed", result.hours, level) if result.hours else None
    return _confidence_curves(result, [row.failures for row in result.table], needed)


def _confidence_curves(
    result: decisions.ConfidenceResult | decisions.HoursResult,
    counts: list[int],
    mark: Mark | None,
) -> Charts:
    asked = flags.HoursSettings.of(result.settings)
    earlier, mtbf = decisions.evidence_of(result.prior), asked.mtbf
    failures, level = asked.failures, asked.confidence
    # Far enough to show where the curve crosses the line, with the prior and without.
    crossings = [testplan.hours_needed(mtbf, failures, level, p) for p in (earlier, _NO_PRIOR)]
    lengths = np.linspace(0, 1.5 * max(*crossings, mark.x if mark else 0), POINTS).tolist()

    def curve(name: str, failures: int, prior: testplan.Evidence) -> Series:
        tests = (testplan.Evidence(hours, failures) for hours in lengths)
        return Series(name, lengths, [testplan.confidence(prior + test, mtbf) for test in tests])

    def chart(title: str, series: list[Series]) -> Markup:
        rules, marks = [Rule("Required", y=level)], [mark] if mark else []
        return line_chart(title, series, x=HOURS, y=_CONFIDENCE, rules=rules, marks=marks)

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


def plan_charts(result: decisions.PlanResult) -> Charts:
    points = result.operating_characteristic
    chart = line_chart(
        "Chance of passing",
        [Series("Plan", [p.true_mtbf_hours for p in points], [p.pass_probability for p in points])],
        x=Axis("True MTBCF, hours"),
        y=CHANCE,
        marks=[
            Mark("Required", flags.PlanSettings.of(result.settings).mtbf, result.consumer_risk),
            Mark("Good", result.good_mtbf_hours, 1 - result.producer_risk),
        ],
    )
    yield (
        chart,
        "The consumer's risk is the height of the first mark. The producer's risk is the second "
        "mark's distance from the top.",
    )
