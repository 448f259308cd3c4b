"""What `testplan` says of the built-in test, availability and the suitability that they make."""

from itertools import groupby
from typing import Any

from sparewise.pipelines import decisions
from sparewise.schemas import counted

from ..figures import amount, figure, percent, target_percent
from .digests import Digest, KeyFigure, Sheet, given, share


def bit(result: decisions.BitResult) -> Digest:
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
    figures: list[KeyFigure],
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


def demo(result: decisions.DemoResult) -> Digest:
    asked, needed = result.settings, result.faults_needed
    note = f"from here up, every size has a chance of {target_percent(asked['probability'])}"
    return _forecast(
        result,
        "Maintenance demonstration",
        f"A demonstration of {counted(asked['faults'], 'fault')}",
        f"an effectiveness of {given(asked['required'])}",
        [] if needed is None else [("Faults needed", f"{needed:,}", f"{note} or more")],
    )


def availability(result: decisions.AvailabilityResult) -> Digest:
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


def suitability(result: decisions.SuitabilityResult) -> Digest:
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


def design(result: decisions.DesignResult) -> Digest:
    search, best = result.settings["design"], result.cheapest
    figures: list[KeyFigure] = [_required_figure(result.required, result.settings)]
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


def score(result: decisions.ScoreResult) -> Digest:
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
