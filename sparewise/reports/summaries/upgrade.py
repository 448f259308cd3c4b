"""What `upgrade` says, the same in the terminal and on the page."""

from sparewise.pipelines import decisions
from sparewise.schemas import counted

from ..figures import amount, figure, percent
from .digests import Digest, Sheet, given


def option_name(option: decisions.UpgradeOption) -> str:
    return (
        f"{given(option.development_budget)} over {counted(option.development_periods, 'period')}"
    )


def upgrade_digest(result: decisions.UpgradeResult) -> Digest:
    best, error = result.options[0], result.standard_error
    method = "exact" if error is None else f"simulated, standard error {figure(error)}"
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
    return Digest(
        subject="Block upgrade",
        answer=f"Develop the next block: spend {option_name(best)}, and run "
        f"{counted(best.tests, 'test')}."
        if result.decision == "develop"
        else "Buy more of the current block. No development option does better.",
        figures=[
            ("Successes with the next block", amount(best.expected_successes), "exact"),
            ("Successes with the current block", amount(result.current_block_successes), method),
        ],
        notes=[
            f"The whole budget buys {figure(result.current_block_copies)} copies of the current "
            f"block. Each succeeds with a chance of {percent(result.current_block_probability)}, "
            f"{result.current_block_basis}."
        ],
        sheets=[
            Sheet(
                "Each option at its best number of tests",
                ["Budget", "Periods", "Tests", "Copies", "Chance of success", "Successes"],
                rows,
            ),
            Sheet(
                "Expected defects, and the money left",
                ["Option", "Success with no defect", "Defects", "Removed", "Left for copies"],
                workings,
                in_terminal=False,
            ),
        ],
    )
