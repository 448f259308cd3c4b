"""What `upgrade` says."""

from sparewise.pipelines import decisions
from sparewise.schemas import counted

from ..figures import amount, figure, given, percent
from .summary import KeyFigure, Summary
from .tables import Table


def option_name(option: decisions.UpgradeOption) -> str:
    return (
        f"{given(option.development_budget)} over {counted(option.development_periods, 'period')}"
    )


def block_upgrade(result: decisions.UpgradeResult) -> Summary:
    best, error = result.options[0], result.standard_error
    method = result.method.replace("_", " ")
    if error is not None:
        method += f", standard error {figure(error)}"
    rows = [
        [
            *(given(o.development_budget), f"{o.development_periods:,}", f"{o.tests:,}"),
            *(figure(o.copies), percent(o.success_probability), amount(o.expected_successes)),
        ]
        for o in result.options
    ]
    workings = [
        [
            *(option_name(o), percent(o.design_probability), figure(o.defects_introduced)),
            *(figure(o.defects_removed), amount(o.budget_for_copies)),
        ]
        for o in result.options
    ]
    return Summary(
        subject="Block upgrade",
        answer=f"Develop the next block: spend {option_name(best)}, and run "
        f"{counted(best.tests, 'test')}."
        if result.decision == "develop"
        else "Buy more of the current block. No development option does better.",
        figures=[
            KeyFigure("Successes with the next block", amount(best.expected_successes), "exact"),
            KeyFigure(
                "Successes with the current block", amount(result.current_block_successes), method
            ),
        ],
        details=[
            f"The whole budget buys {figure(result.current_block_copies)} units of the current "
            f"block. Each succeeds with a chance of {percent(result.current_block_probability)}, "
            f"{result.current_block_basis}."
        ],
        body=[
            Table(
                ["Budget", "Periods", "Tests", "Units", "Chance of success", "Successes"],
                rows,
                "Each option at its best number of tests",
            ),
            Table(
                ["Option", "Success with no defect", "Defects", "Removed", "Left for units"],
                workings,
                "Expected defects, and the money left",
                brief_rows=0,
            ),
        ],
    )
