"""What `testplan` and `upgrade` say, the same in the terminal and on the page."""

from functools import singledispatch
from itertools import groupby
from typing import Any

from sparewise.pipelines import counted, decisions

from .digests import Digest, Sheet, given, hours_up, share
from .figures import amount, figure, percent, target_percent
from .upgrade import upgrade_digest


@singledispatch
def digest(result: decisions.Answer) -> Digest:
    raise TypeError(f"There is no wording for {type(result).__name__}.")


digest.register(upgrade_digest)


def _prior_notes(prior: decisions.Prior | None) -> list[str]:
    return [] if prior is None else [f"Prior: {prior.basis}"]


def _saving(hours: float) -> tuple[str, str, str | None]:
    if hours < 0:
        return "Hours added by the prior", figure(-hours), "its failures outweigh its hours"
    return "Hours saved by the prior", figure(hours), None


@digest.register
def _confidence(result: decisions.ConfidenceResult) -> Digest:
    asked = result.settings
    level = target_percent(asked["confidence"])
    figures: list[tuple[str, str, str | None]] = [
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


@digest.register
def _hours(result: decisions.HoursResult) -> Digest:
    asked, columns = result.settings, 4 if result.prior else 2
    aim = (
        f"an MTBCF above {given(asked['mtbf'])} hours with "
        f"{target_percent(asked['confidence'])} confidence"
    )
    figures: list[tuple[str, str, str | None]] = [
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


@digest.register
def _plan(result: decisions.PlanResult) -> Digest:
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


@digest.register
def _bit(result: decisions.BitResult) -> Digest:
    measures = [
        ("Single event", result.single_event, "the chance of a correct decision"),
        ("Timed test, faultless", result.faultless, "the chance of no miss and no false alarm"),
        ("Timed test, proportional", result.proportional, "the mean share of failures isolated"),
        ("Demonstration", result.demonstration, "the mean share of inserted faults isolated"),
    ]
    return Digest(
        subject="Built-in-test effectiveness",
        answer=f"The built-in test detects and isolates {percent(result.demonstration)} of faults.",
        figures=[(name, share(value), note) for name, value, note in measures if value is not None],
        notes=["The figures are exact. The last two have no place for false alarms."]
        if result.proportional is not None
        else ["The figures are exact. A demonstration has no place for false alarms."],
    )


def _forecast(
    result: decisions.Forecast,
    subject: str,
    trial: str,
    required: str,
    figures: list[tuple[str, str, str | None]],
    *sheets: Sheet,
) -> Digest:
    intervals = [
        [target_percent(i.level), share(i.at_least), f"{share(i.low)} to {share(i.high)}"]
        for i in result.intervals
    ]
    outcomes, reached = [], 0.0
    for outcome in reversed(result.distribution):
        reached += outcome.probability
        if outcome.probability >= 0.0005:
            outcomes.append([share(outcome.value), percent(outcome.probability), percent(reached)])
    header = ["Result", "Chance", "Chance of this or more"]
    listing = Sheet("Results with a chance of 0.05% or more", header, outcomes, in_terminal=False)
    return Digest(
        subject=subject,
        answer=f"{trial} has a chance of {percent(result.pass_probability)} of showing "
        f"{required} or more.",
        figures=[
            ("Chance of passing", percent(result.pass_probability), result.method),
            ("Mean result", share(result.mean), None),
            *figures,
        ],
        sheets=[
            Sheet("Intervals", ["Chance", "At least", "Central interval"], intervals),
            *sheets,
            *([listing] if outcomes else []),
        ],
    )


@digest.register
def _demo(result: decisions.DemoResult) -> Digest:
    asked, needed = result.settings, result.faults_needed
    note = f"from here up, every size has a chance of {target_percent(asked['probability'])}"
    return _forecast(
        result,
        "Maintenance demonstration",
        f"A demonstration of {counted(asked['faults'], 'fault')}",
        f"an effectiveness of {given(asked['required'])}",
        [] if needed is None else [("Faults needed", f"{needed:,}", f"{note} or more")],
    )


@digest.register
def _availability(result: decisions.AvailabilityResult) -> Digest:
    asked, mtbf = result.settings, result.required_mtbf_hours
    return _forecast(
        result,
        "Observed availability",
        f"A test of {given(asked['hours'])} hours",
        f"an availability of {given(asked['required'])}",
        [
            ("Long-run availability", share(result.long_run_availability), None),
            *([("MTBCF required", f"{figure(mtbf)} hours", "at this down time")] if mtbf else []),
        ],
    )


def _required_figure(required: float, asked: dict[str, Any]) -> tuple[str, str, str]:
    note = f"{asked['form']}, with a weight of {asked['weight']:g} on the built-in test"
    return "Suitability required", share(required), note


@digest.register
def _suitability(result: decisions.SuitabilityResult) -> Digest:
    asked, trial = result.settings, result.settings["test"]
    sheets = [
        Sheet(
            f"Across the weight, {form}",
            ["Weight", "Required", "Mean", "At least (99%)", "Chance of passing"],
            [
                [
                    f"{row.weight:g}",
                    *map(share, (row.required, row.mean, row.at_least)),
                    percent(row.pass_probability),
                ]
                for row in rows
            ],
            in_terminal=form == asked["form"],
        )
        for form, rows in groupby(result.by_weight, lambda row: row.form)
    ]
    return _forecast(
        result,
        "Operational suitability, before the test",
        f"A test of {given(trial['hours'])} hours and {counted(trial['faults'], 'fault')}",
        f"a suitability of {share(result.required)}",
        [_required_figure(result.required, asked)],
        *sheets,
    )


@digest.register
def _design(result: decisions.DesignResult) -> Digest:
    search, best = result.settings["design"], result.cheapest
    figures: list[tuple[str, str, str | None]] = [
        _required_figure(result.required, result.settings)
    ]
    grid = (
        f"up to {given(search['max_hours'])} hours, in steps of {given(search['step_hours'])}, "
        f"and {counted(search['max_faults'], 'fault')}"
    )
    if best is None:
        if result.best_probability is None:
            answer = "No test is strict enough on the poor system."
        else:
            answer = f"No test passes the good system {target_percent(search['probability'])} "
            answer += f"of the time. The best possible is {percent(result.best_probability)}."
        notes = [f"Tests of {grid} were compared. Raise those limits, or allow more risk."]
        return Digest(
            subject="Cheapest test", answer=answer, tone="bad", figures=figures, notes=notes
        )
    figures.append(("A good system passes", percent(best.pass_probability), result.method))
    if best.poor_pass_probability is not None:
        figures.append(("A poor system passes", percent(best.poor_pass_probability), result.method))
    rows = [
        [
            *(f"{each.faults:,}", given(each.hours), amount(each.cost)),
            *(percent(each.pass_probability), percent(each.poor_pass_probability)),
        ]
        for each in sorted(result.by_faults, key=lambda each: (each.cost, -each.pass_probability))
    ]
    header = ["Faults", "Hours", "Cost", "Good passes", "Poor passes"]
    return Digest(
        subject="Cheapest test",
        answer=f"Test for {given(best.hours)} hours and demonstrate "
        f"{counted(best.faults, 'fault')}, at a cost of {amount(best.cost)}.",
        figures=figures,
        notes=[
            f"This is proven to be the cheapest of the tests of {grid}. Keep to it: the chances "
            "jump with whole failures and faults, so a slightly larger test may not do."
        ],
        sheets=[Sheet("The shortest test for each number of faults, cheapest first", header, rows)],
    )


@digest.register
def _score(result: decisions.ScoreResult) -> Digest:
    met = sum(score.met for score in result.results)
    level = target_percent(result.settings["requirement"]["confidence"])
    verdicts = [
        [
            *(s.name, *map(share, (s.bit_effectiveness, s.availability, s.suitability))),
            "yes" if s.met else "no",
            "{:.3g} to {:.3g}".format(*s.passing_weights) if s.passing_weights else "none",
        ]
        for s in result.results
    ]
    mtbfs = [
        [s.name, figure(s.observed_mtbf_hours), figure(s.mtbf_lower_hours)] for s in result.results
    ]
    header = ["Result", "Built-in test", "Availability", "Suitability", "Met", "Met at weights"]
    return Digest(
        subject="Operational suitability, from test results",
        answer=f"The requirement is met by {met} of {counted(len(result.results), 'result')}.",
        tone="good" if met == len(result.results) else "plain" if met else "bad",
        figures=[_required_figure(result.required, result.settings)],
        sheets=[
            Sheet("Scores", header, verdicts),
            Sheet("MTBCF in hours", ["Result", "Observed", f"At least ({level})"], mtbfs),
        ],
    )
