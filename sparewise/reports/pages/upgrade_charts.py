"""The charts of `upgrade`."""

from sparewise.pipelines import decisions

from ..charts import Axis, Mark, Rule, Series, line_chart
from ..figures import amount
from ..summaries.upgrade import option_name
from .decision_charts import MOST_CURVES, Charts, only_the_first


def upgrade_charts(result: decisions.UpgradeResult) -> Charts:
    shown, best = result.options[:MOST_CURVES], result.options[0]
    # Far past the best numbers the curves only fall, and would squeeze the part that matters.
    most = max(3 * max(option.tests for option in shown), 10)
    ends = [sum(tests <= most for tests in option.curve_tests) for option in shown]
    across, more = (
        Axis("Tests", whole=True, low=0),
        only_the_first(len(shown), len(result.options)),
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
    yield chart, f"Tests remove defects, but leave less money for units.{more}"
    chart = line_chart(
        "Chance of mission success",
        curves("curve_probability"),
        x=across,
        y=Axis("Chance", percent=True),
        rules=[Rule("Current block", y=result.current_block_probability)],
        height_px=320,
    )
    yield chart, f"Each curve levels off at the chance of success with no defect.{more}"
