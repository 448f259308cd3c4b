"""The summary of `effectiveness`."""

from sparewise.pipelines import missions
from sparewise.schemas import counted

from ..figures import figure, percent, whole
from .missions import sources
from .summary import Block, KeyFigure, Summary
from .tables import Table

OUTCOMES = {
    "success": "Succeeded",
    "down_at_start": "Down when called",
    "hardware_failure": "Hardware failure",
    "operator_failure": "Operator failure",
    "too_slow": "Too slow",
}


def of_effectiveness(result: missions.EffectivenessResult) -> Summary:
    simulation = result.simulation
    error = f"simulated, standard error {points(simulation.effectiveness_standard_error)} points"
    figures = [
        ("Effectiveness", simulation.effectiveness, error),
        ("Effectiveness", result.effectiveness, "analytic"),
        ("Availability", result.availability, "analytic"),
        ("Mission reliability", result.reliability, "analytic"),
    ]
    body: list[Block] = [both_models(result), why_they_differ(result), sensitivity(result)]
    if result.test_effort:
        body += [testing_advice(result), testing(result)]
    return Summary(
        subject=f"Mission effectiveness: {result.name}",
        answer=f"Mission effectiveness is {percent(result.effectiveness)} by the analytic model, "
        f"and {percent(simulation.effectiveness)} in simulation.",
        figures=[KeyFigure(label, percent(value), how, True) for label, value, how in figures],
        body=[*body, *sources(result.resolved, result.file)],
        files=result.files,
        folds_notices=False,
    )


def why_they_differ(result: missions.EffectivenessResult) -> str:
    simulation = result.simulation
    hours = simulation.horizon_hours
    span = "in the long run" if hours is None else f"over {hours:,g} hours from new"
    return (
        "The analytic model uses average weather and skill, and constant failure rates over the "
        "time allowed. The simulation draws each mission's own, over the time taken "
        f"({counted(simulation.missions, 'mission')} {span}, seed {simulation.seed}). "
        "Where they differ, plan on the simulated figure."
    )


def points(change: float | None) -> str:
    """A difference between chances, in percentage points."""
    return "-" if change is None else f"{100 * change:z.2f}"


def both_models(result: missions.EffectivenessResult) -> Table:
    return Table(
        ["Figure", "Analytic", "Simulated", "Standard error, points"],
        [
            [
                name.capitalize(),
                *(percent(getattr(model, name)) for model in (result, result.simulation)),
                points(getattr(result.simulation, f"{name}_standard_error")),
            ]
            for name in ("availability", "reliability", "effectiveness")
        ],
    )


def sensitivity(result: missions.EffectivenessResult) -> Table:
    return Table(
        ["Input", "10% lower", "10% higher", "Standard error"],
        [
            [e.input, *map(points, (e.change_if_lower, e.change_if_higher, e.standard_error))]
            for e in result.sensitivity
        ],
        "The inputs that move simulated effectiveness most, in points",
        brief_rows=5,
        elsewhere="in the report",
    )


def testing_advice(result: missions.EffectivenessResult) -> str:
    efforts = result.test_effort
    if not efforts[0].variance_removed_per_cost:
        return "None of the tested inputs moves effectiveness, so no test is worth its cost."
    advice = f"The next test is best spent on {efforts[0].input}."
    if result.test_budget is None:
        return advice
    now = sum(effort.uncertainty**2 for effort in efforts) ** 0.5
    after = sum((effort.uncertainty_after or 0) ** 2 for effort in efforts) ** 0.5
    spent = sum(effort.spending or 0 for effort in efforts)
    return (
        f"{advice} Spending {whole(spent)} of {whole(result.test_budget)} as below takes the "
        f"uncertainty that these inputs cause from {points(now)} to {points(after)} points."
    )


def testing(result: missions.EffectivenessResult) -> Table:
    header = ["Input", "Cost of one", "So far", "Uncertainty", "Add", "Spending", "Then"]
    shown = 4 if result.test_budget is None else len(header)
    rows: list[list[str | int | None]] = [
        [
            *(e.input, figure(e.cost), f"{e.observations:,g}", points(e.uncertainty)),
            *(whole(e.added_observations), whole(e.spending), points(e.uncertainty_after)),
        ]
        for e in result.test_effort
    ]
    return Table(header[:shown], [row[:shown] for row in rows])
