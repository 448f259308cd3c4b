"""The summary of `mission`."""

from collections.abc import Sequence

from sparewise.pipelines import missions

from ..figures import figure, percent, whole
from .summary import KeyFigure, Summary
from .tables import Table


def of_mission(result: missions.MissionResult) -> Summary:
    best, is_a_choice = result.candidates[0], len(result.candidates) > 1
    by_phases = f"exact; {percent(best.reliability_by_phase_product)} by the product of phases"
    driver = best.cost_drivers and f"most sensitive to {best.cost_drivers[0].input}"
    figures = [
        KeyFigure("Mission reliability", percent(best.reliability), by_phases),
        KeyFigure("Sustainment MTBF, hours", figure(best.sustainment_mtbf_hours)),
        KeyFigure("Operational availability", percent(best.availability)),
        KeyFigure("Life-cycle cost", whole(best.life_cycle_cost), driver or None),
    ]
    return Summary(
        subject="Phased mission",
        answer=_mission_verdict(result),
        tone="plain" if result.feasible else "bad",
        details=[_ruled_out(each) for each in result.candidates if each.unmet_requirements],
        figures=[f for f in figures if f.value != "-" and (result.feasible or not is_a_choice)],
        body=[
            *([ranking(result)] if is_a_choice else []),
            f"{best.name}: {blame(best)}" if is_a_choice else blame(best),
            phases(best),
            *(line for each in result.candidates for line in sources(each.resolved, each.file)),
        ],
        files=result.files,
        folds_notices=False,
    )


def sources(values: Sequence[missions.ResolvedValue], file: str) -> list[str]:
    return [f"From the store, for {file}:", *(f"  {source(v)}" for v in values)] if values else []


def _mission_verdict(result: missions.MissionResult) -> str:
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


def _ruled_out(candidate: missions.Candidate) -> str:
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
