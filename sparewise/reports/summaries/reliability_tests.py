"""What `testplan` says of tests that demonstrate an MTBCF."""

from itertools import groupby

from sparewise.pipelines import decisions
from sparewise.schemas import counted
from sparewise.schemas import decisions as flags

from ..figures import figure, given, hours_up, percent, target_percent
from .summary import KeyFigure, Summary
from .tables import Table


def _prior_notes(prior: decisions.Prior | None) -> list[str]:
    return [] if prior is None else [f"Prior: {prior.basis}"]


def _saving(hours: float) -> KeyFigure:
    if hours < 0:
        return KeyFigure(
            "Hours added by the prior", figure(-hours), "its failures outweigh its hours"
        )
    return KeyFigure("Hours saved by the prior", figure(hours))


def confidence(result: decisions.ConfidenceResult) -> Summary:
    asked = flags.ConfidenceSettings.of(result.settings)
    level = target_percent(asked.confidence)
    figures: list[KeyFigure] = [
        KeyFigure(
            "Confidence", percent(result.confidence), "exact, Bayesian" if result.prior else "exact"
        ),
        KeyFigure(
            "MTBCF is at least", f"{figure(result.mtbf_lower_hours)} hours", f"{level} confidence"
        ),
    ]
    if result.observed_mtbf_hours is not None:
        figures.append(KeyFigure("Observed MTBCF", f"{figure(result.observed_mtbf_hours)} hours"))
    if result.prior:
        figures.append(KeyFigure("Without the prior", percent(result.confidence_without_prior)))
        figures.append(_saving(result.hours_saved))
    rows = [list(cells) for _, cells in groupby(result.table, lambda cell: cell.failures)]
    return Summary(
        subject="Confidence in an MTBCF",
        answer=f"{counted(asked.failures, 'failure')} in {given(asked.hours)} hours: an "
        f"MTBCF above {given(asked.mtbf)} hours is {'' if result.met else 'not '}shown with "
        f"{level} confidence.",
        tone="good" if result.met else "bad",
        figures=figures,
        details=_prior_notes(result.prior),
        body=[
            Table(
                ["Failures", *(f"{given(cell.hours)} hours" for cell in rows[0])],
                [[f"{row[0].failures:,}", *(percent(c.confidence) for c in row)] for row in rows],
                "Confidence table",
            )
        ],
    )


def hours(result: decisions.HoursResult) -> Summary:
    asked, columns = flags.HoursSettings.of(result.settings), 4 if result.prior else 2
    aim = (
        f"an MTBCF above {given(asked.mtbf)} hours with "
        f"{target_percent(asked.confidence)} confidence"
    )
    figures: list[KeyFigure] = [
        KeyFigure("Test hours", hours_up(result.hours), result.method),
        KeyFigure("Without the prior", hours_up(result.hours_without_prior)),
        _saving(result.hours_saved),
    ]
    rows = [
        [f"{r.failures:,}", *map(hours_up, (r.hours, r.hours_without_prior)), figure(r.hours_saved)]
        for r in result.table
    ]
    return Summary(
        subject="Test hours needed",
        answer=f"Test for {hours_up(result.hours)} hours, with {_at_most(result.failures)}, to "
        f"show {aim}."
        if result.hours
        else f"The prior alone shows {aim}.",
        figures=figures if result.prior else figures[:1],
        details=_prior_notes(result.prior),
        body=[
            Table(
                ["Failures", "Hours", "Without the prior", "Saved"][:columns],
                [row[:columns] for row in rows],
                "Hours for each number of failures allowed",
            )
        ],
    )


def _at_most(failures: int) -> str:
    return f"at most {counted(failures, 'failure')}" if failures else "no failure"


def plan(result: decisions.PlanResult) -> Summary:
    mtbf = flags.PlanSettings.of(result.settings).mtbf
    length = given(result.hours) if "hours" in result.settings else hours_up(result.hours)
    good = f"of failing an MTBCF of {given(result.good_mtbf_hours)} hours"
    poor = f"of passing an MTBCF of {given(mtbf)} hours"
    return Summary(
        subject="Fixed-length test",
        answer=f"Test for {length} hours, and accept with {_at_most(result.failures)}.",
        figures=[
            KeyFigure(
                "Producer's risk",
                percent(result.producer_risk),
                f"the {result.method} chance {good}",
            ),
            KeyFigure(
                "Consumer's risk",
                percent(result.consumer_risk),
                f"the {result.method} chance {poor}",
            ),
            KeyFigure("Length in required MTBCFs", figure(result.hours / mtbf)),
        ],
        body=[
            Table(
                ["True MTBCF hours", "Chance of passing"],
                [
                    [figure(point.true_mtbf_hours), percent(point.pass_probability)]
                    for point in result.operating_characteristic[::5]
                ],
                "Operating characteristic",
            )
        ],
    )
