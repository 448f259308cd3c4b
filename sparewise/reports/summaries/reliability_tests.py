"""What `testplan` says of tests that demonstrate an MTBCF."""

from itertools import groupby

from sparewise.pipelines import decisions
from sparewise.schemas import counted

from ..figures import figure, percent, target_percent
from .digests import Digest, KeyFigure, Sheet, given, hours_up


def _prior_notes(prior: decisions.Prior | None) -> list[str]:
    return [] if prior is None else [f"Prior: {prior.basis}"]


def _saving(hours: float) -> KeyFigure:
    if hours < 0:
        return "Hours added by the prior", figure(-hours), "its failures outweigh its hours"
    return "Hours saved by the prior", figure(hours), None


def confidence(result: decisions.ConfidenceResult) -> Digest:
    asked = result.settings
    level = target_percent(asked["confidence"])
    figures: list[KeyFigure] = [
        ("Confidence", percent(result.confidence), "exact, Bayesian" if result.prior else "exact"),
        ("MTBCF is at least", f"{figure(result.mtbf_lower_hours)} hours", f"{level} confidence"),
    ]
    if result.observed_mtbf_hours is not None:
        figures.append(("Observed MTBCF", f"{figure(result.observed_mtbf_hours)} hours", None))
    if result.prior:
        figures.append(("Without the prior", percent(result.confidence_without_prior), None))
        figures.append(_saving(result.hours_saved))
    rows = [list(cells) for _, cells in groupby(result.table, lambda cell: cell.failures)]
    return Digest(
        subject="Confidence in an MTBCF",
        answer=f"{counted(asked['failures'], 'failure')} in {given(asked['hours'])} hours: an "
        f"MTBCF above {given(asked['mtbf'])} hours is {'' if result.met else 'not '}shown with "
        f"{level} confidence.",
        tone="good" if result.met else "bad",
        figures=figures,
        notes=_prior_notes(result.prior),
        sheets=[
            Sheet(
                "Confidence table",
                ["Failures", *(f"{given(cell.hours)} hours" for cell in rows[0])],
                [[f"{row[0].failures:,}", *(percent(c.confidence) for c in row)] for row in rows],
            )
        ],
    )


def hours(result: decisions.HoursResult) -> Digest:
    asked, columns = result.settings, 4 if result.prior else 2
    aim = (
        f"an MTBCF above {given(asked['mtbf'])} hours with "
        f"{target_percent(asked['confidence'])} confidence"
    )
    figures: list[KeyFigure] = [
        ("Test hours", hours_up(result.hours), result.method),
        ("Without the prior", hours_up(result.hours_without_prior), None),
        _saving(result.hours_saved),
    ]
    rows = [
        [f"{r.failures:,}", *map(hours_up, (r.hours, r.hours_without_prior)), figure(r.hours_saved)]
        for r in result.table
    ]
    return Digest(
        subject="Test hours needed",
        answer=f"Test for {hours_up(result.hours)} hours, with {_at_most(result.failures)}, to "
        f"show {aim}."
        if result.hours
        else f"The prior alone shows {aim}.",
        figures=figures if result.prior else figures[:1],
        notes=_prior_notes(result.prior),
        sheets=[
            Sheet(
                "Hours for each number of failures allowed",
                ["Failures", "Hours", "Without the prior", "Saved"][:columns],
                [row[:columns] for row in rows],
            )
        ],
    )


def _at_most(failures: int) -> str:
    return f"at most {counted(failures, 'failure')}" if failures else "no failure"


def plan(result: decisions.PlanResult) -> Digest:
    mtbf = result.settings["mtbf"]
    length = given(result.hours) if "hours" in result.settings else hours_up(result.hours)
    good = f"of failing an MTBCF of {given(result.good_mtbf_hours)} hours"
    poor = f"of passing an MTBCF of {given(mtbf)} hours"
    return Digest(
        subject="Fixed-length test",
        answer=f"Test for {length} hours, and accept with {_at_most(result.failures)}.",
        figures=[
            (
                "Producer's risk",
                percent(result.producer_risk),
                f"the {result.method} chance {good}",
            ),
            (
                "Consumer's risk",
                percent(result.consumer_risk),
                f"the {result.method} chance {poor}",
            ),
            ("Length in required MTBCFs", figure(result.hours / mtbf), None),
        ],
        sheets=[
            Sheet(
                "Operating characteristic",
                ["True MTBCF hours", "Chance of passing"],
                [
                    [figure(point.true_mtbf_hours), percent(point.pass_probability)]
                    for point in result.operating_characteristic[::5]
                ],
            )
        ],
    )
