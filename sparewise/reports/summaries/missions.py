"""The sentences and tables of `mission` and `effectiveness`, the same in a terminal and a page."""

from sparewise.pipelines import missions
from sparewise.schemas import counted

from ..figures import figure, percent, whole
from .tables import Table

OUTCOMES = {
    "success": "Succeeded",
    "down_at_start": "Down when called",
    "hardware_failure": "Hardware failure",
    "operator_failure": "Operator failure",
    "too_slow": "Too slow",
}


def mission_verdict(result: missions.MissionResult) -> str:
    best, count = result.candidates[0], len(result.candidates)
    chance = f"completes the mission with a chance of {percent(best.reliability)}"
    if count == 1:
        return f"{best.name} {chance}{'' if result.feasible else ', but is ruled out'}."
    if not result.feasible:
        return f"None of the {count} candidates meets its requirements."
    if result.candidates[1].rank is None:
        return f"Only {best.name} meets its requirements. It {chance}."
    return f"{best.name} ranks first by {result.ranked_by.replace('_', '-')}. It {chance}."


def blame(candidate: missions.Candidate) -> str:
    if candidate.worst_system is None:
        return "No mission is lost."
    return (
        f"Of 1,000 missions it loses {figure(candidate.losses_per_1000)}. The phase most to blame "
        f"is {candidate.worst_phase}, and the system most to blame is {candidate.worst_system}."
    )


def ruled_out(candidate: missions.Candidate) -> str:
    return f"{candidate.name} is ruled out: {'; '.join(candidate.unmet_requirements)}."


def ranking(result: missions.MissionResult) -> Table:
    return Table(
        ["Rank", "Candidate", "Reliability", "Availability", "Cost", "Per million", "Standing"],
        [
            [
                *(c.rank, c.name, percent(c.reliability), percent(c.availability)),
                *(whole(c.life_cycle_cost), figure(c.cost_effectiveness), standing(c)),
            ]
            for c in result.candidates
        ],
    )


def standing(candidate: missions.Candidate) -> str:
    if candidate.rank is None:
        return "ruled out"
    return "non-dominated" if candidate.non_dominated else "dominated"


def phases(candidate: missions.Candidate) -> Table:
    return Table(
        ["Phase", "Hours", "Reaches its end", "Alone, from all up", "Losses per 1,000"],
        [
            [
                *(phase.name, f"{phase.hours:,g}", percent(phase.reliability_to_end)),
                *(percent(phase.reliability_from_all_up), figure(phase.losses_per_1000)),
            ]
            for phase in candidate.phases
        ],
    )


def source(value: missions.ResolvedValue) -> str:
    return f"{value.key} = {figure(value.value)}, for {value.source}"


def effectiveness_verdict(result: missions.EffectivenessResult) -> str:
    return (
        f"Mission effectiveness is {percent(result.effectiveness)} by the analytic model, and "
        f"{percent(result.simulation.effectiveness)} in simulation."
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
