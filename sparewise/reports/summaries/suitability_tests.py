"""What `testplan` says of the built-in test, availability and the suitability that they make."""

from itertools import groupby

from sparewise.pipelines import decisions
from sparewise.schemas import counted
from sparewise.schemas import decisions as flags

from ..figures import amount, figure, given, percent, share, target_percent
from .summary import KeyFigure, Summary
from .tables import Table


def bit(result: decisions.BitResult) -> Summary:
    measures = [
        ("Single event", result.single_event, "the chance of a correct decision"),
        ("Timed test, faultless", result.faultless, "the chance of no miss and no false alarm"),
        ("Timed test, proportional", result.proportional, "the mean share of failures isolated"),
        ("Demonstration", result.demonstration, "the mean share of inserted faults isolated"),
    ]
    return Summary(
        subject="Built-in-test effectiveness",
        answer=f"The built-in test detects and isolates {percent(result.demonstration)} of faults.",
        figures=[
            KeyFigure(name, share(value), note)
            for name, value, note in measures
            if value is not None
        ],
        details=["The figures are exact. The last two have no place for false alarms."]
        if result.proportional is not None
        else ["The figures are exact. A demonstration has no place for false alarms."],
    )


def _forecast(
    result: decisions.Forecast,
    subject: str,
    trial: str,
    required: str,
    figures: list[KeyFigure],
    *tables: Table,
) -> Summary:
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
    listing = Table(header, outcomes, "Results with a chance of 0.05% or more", brief_rows=0)
    return Summary(
        subject=subject,
        answer=f"{trial} has a chance of {percent(result.pass_probability)} of showing "
        f"{required} or more.",
        figures=[
            KeyFigure("Chance of passing", percent(result.pass_probability), result.method),
            KeyFigure("Mean result", share(result.mean)),
            *figures,
        ],
        body=[
            Table(["Chance", "At least", "Central interval"], intervals, "Intervals"),
            *tables,
            *([listing] if outcomes else []),
        ],
    )


def demo(result: decisions.DemoResult) -> Summary:
    asked, needed = flags.DemoSettings.of(result.settings), result.faults_needed
    note = f"from here up, every size has a chance of {target_percent(asked.probability)}"
    return _forecast(
        result,
        "Maintenance demonstration",
        f"A demonstration of {counted(asked.faults, 'fault')}",
        f"an effectiveness of {given(asked.required)}",
        [] if needed is None else [KeyFigure("Faults needed", f"{needed:,}", f"{note} or more")],
    )


def availability(result: decisions.AvailabilityResult) -> Summary:
    asked, mtbf = flags.AvailabilitySettings.of(result.settings), result.required_mtbf_hours
    return _forecast(
        result,
        "Observed availability",
        f"A test of {given(asked.hours)} hours",
        f"an availability of {given(asked.required)}",
        [
            KeyFigure("Long-run availability", share(result.long_run_availability)),
            *(
                [KeyFigure("MTBCF required", f"{figure(mtbf)} hours", "at this down time")]
                if mtbf
                else []
            ),
        ],
    )


def _required_figure(required: float, asked: flags.SuitabilityFile) -> KeyFigure:
    note = f"{asked.form}, with a weight of {asked.weight:g} on the built-in test"
    return KeyFigure("Suitability required", share(required), note)


def suitability(result: decisions.SuitabilityResult) -> Summary:
    asked = flags.SuitabilityFile.of(result.settings)
    trial = asked.test
    assert trial
    tables = [
        Table(
            ["Weight", "Required", "Mean", "At least (99%)", "Chance of passing"],
            [
                [
                    f"{row.weight:g}",
                    *map(share, (row.required, row.mean, row.at_least)),
                    percent(row.pass_probability),
                ]
                for row in rows
            ],
            f"Across the weight, {form}",
            brief_rows=None if form == asked.form else 0,
        )
        for form, rows in groupby(result.by_weight, lambda row: row.form)
    ]
    return _forecast(
        result,
        "Operational suitability, before the test",
        f"A test of {given(trial.hours)} hours and {counted(trial.faults, 'fault')}",
        f"a suitability of {share(result.required)}",
        [_required_figure(result.required, asked)],
        *tables,
    )


def design(result: decisions.DesignResult) -> Summary:
    asked = flags.SuitabilityFile.of(result.settings)
    search, best = asked.design, result.cheapest
    assert search
    figures: list[KeyFigure] = [_required_figure(result.required, asked)]
    grid = (
        f"up to {given(search.max_hours)} hours, in steps of {given(search.step_hours)}, "
        f"and {counted(search.max_faults, 'fault')}"
    )
    if best is None:
        if result.best_probability is None:
            answer = "No test is strict enough on the poor system."
        else:
            answer = f"No test passes the good system {target_percent(search.probability)} "
            answer += f"of the time. The best possible is {percent(result.best_probability)}."
        notes = [f"Tests of {grid} were compared. Raise those limits, or allow more risk."]
        return Summary(
            subject="Cheapest test", answer=answer, tone="bad", figures=figures, details=notes
        )
    figures.append(KeyFigure("A good system passes", percent(best.pass_probability), result.method))
    if best.poor_pass_probability is not None:
        figures.append(
            KeyFigure("A poor system passes", percent(best.poor_pass_probability), result.method)
        )
    rows = [
        [
            *(f"{each.faults:,}", given(each.hours), amount(each.cost)),
            *(percent(each.pass_probability), percent(each.poor_pass_probability)),
        ]
        for each in sorted(result.by_faults, key=lambda each: (each.cost, -each.pass_probability))
    ]
    header = ["Faults", "Hours", "Cost", "Good passes", "Poor passes"]
    return Summary(
        subject="Cheapest test",
        answer=f"Test for {given(best.hours)} hours and demonstrate "
        f"{counted(best.faults, 'fault')}, at a cost of {amount(best.cost)}.",
        figures=figures,
        details=[
            f"This is proven to be the cheapest of the tests of {grid}. Keep to it: the chances "
            "jump with whole failures and faults, so a slightly larger test may not do."
        ],
        body=[Table(header, rows, "The shortest test for each number of faults, cheapest first")],
    )


def score(result: decisions.ScoreResult) -> Summary:
    met = sum(score.met for score in result.results)
    asked = flags.SuitabilityFile.of(result.settings)
    level = target_percent(asked.requirement.confidence)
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
    return Summary(
        subject="Operational suitability, from test results",
        answer=f"The requirement is met by {met} of {counted(len(result.results), 'result')}.",
        tone="good" if met == len(result.results) else "plain" if met else "bad",
        figures=[_required_figure(result.required, asked)],
        body=[
            Table(header, verdicts, "Scores"),
            Table(["Result", "Observed", f"At least ({level})"], mtbfs, "MTBCF in hours"),
        ],
    )
