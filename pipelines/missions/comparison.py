"""Ruling candidates out by their requirements, and ranking the rest."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from sparewise.models import missions as models
from sparewise.schemas import InputError, Notice, load_toml, missions, notices

from .candidates import assess_candidate
from .records import Records
from .results import Candidate, Criterion, MissionResult

# Each requirement, with what a file must hold for it to be judged.
_NEEDS = {
    "min_reliability": "phase",
    "min_availability": "mean_down_hours",
    "min_sustainment_mtbf_hours": "malfunctions_per_hour",
    "max_life_cycle_cost": "cost",
}


def compare_missions(
    paths: Sequence[Path], records: Records, settings: missions.MissionSettings
) -> MissionResult:
    """A requirement among the settings stands in for each file's own. Saving gives the id."""
    files = [load_toml(missions.MissionFile, path) for path in paths]
    flags = settings.model_dump(include=set(_NEEDS), exclude_none=True)
    requirements = [file.requirements.model_copy(update=flags) for file in files]
    candidates, found = [], []
    for file, path, required in zip(files, paths, requirements, strict=True):
        candidate, own = assess_candidate(file, path, records)
        unmet = tuple(_unmet(candidate, file, required))
        candidates.append(replace(candidate, unmet_requirements=unmet))
        found += own
    if len({required.model_dump_json(exclude={"checks"}) for required in requirements}) > 1:
        found.append(notices.studies.DIFFERENT_REQUIREMENTS())
    candidates = _with_distinct_names(candidates)
    eligible = [candidate for candidate in candidates if not candidate.unmet_requirements]
    ranked_by, gaps = _criterion(eligible or candidates)
    ruled_out = [candidate for candidate in candidates if candidate.unmet_requirements]
    return MissionResult(
        mission_id=0,
        candidates=(*_ranked(eligible, ranked_by), *ruled_out),
        ranked_by=ranked_by,
        feasible=bool(eligible),
        best_probability=max(candidate.reliability for candidate in candidates),
        settings=records.settings_used(settings),
        notices=(*(gaps if len(eligible) > 1 else []), *found),
    )


def _unmet(
    candidate: Candidate, file: missions.MissionFile, required: missions.Requirements
) -> Iterator[str]:
    for key, limit in required.model_dump(include=set(_NEEDS), exclude_none=True).items():
        side, _, field = key.partition("_")
        value = getattr(candidate, field)
        if value is None:
            if getattr(file.system[0], _NEEDS[key], None) is not None:
                continue  # With no malfunctions the MTBF is infinite.
            raise InputError(
                f"{candidate.file} cannot be held to {key} = {limit:.10g} without {_NEEDS[key]}. "
                "Add it, or drop the requirement."
            )
        is_short = value < limit if side == "min" else value > limit
        if is_short and not math.isclose(value, limit, rel_tol=1e-12):
            yield (
                f"{field} of {_told_apart(value, limit)} is "
                f"{'below' if side == 'min' else 'above'} {limit:,.15g}"
            )
    yield from (f"fails the check {name!r}" for name, met in required.checks.items() if not met)


def _told_apart(value: float, limit: float) -> str:
    """With few digits, but enough to show on which side of the limit it lies."""
    places = 0 if value >= 1000 else 4
    while (round(value, places) - limit) * (value - limit) <= 0 and places < 15:
        places += 1
    return f"{round(value, places):,.15g}"


def _with_distinct_names(candidates: Sequence[Candidate]) -> list[Candidate]:
    counts = Counter(candidate.name for candidate in candidates)
    return [
        replace(c, name=f"{c.name} ({c.file})") if counts[c.name] > 1 else c for c in candidates
    ]


def _criterion(candidates: Sequence[Candidate]) -> tuple[Criterion, list[Notice]]:
    """The fullest measure that every candidate has, and a notice if it leaves cost out."""
    kind = notices.studies.RANKED_ON_LESS
    if lacking := [c.name for c in candidates if c.effectiveness is None]:
        return "reliability", kind.naming(
            lacking, criterion="reliability", lacking="mean_down_hours"
        )
    if lacking := [c.name for c in candidates if c.cost_effectiveness is None]:
        return "effectiveness", kind.naming(lacking, criterion="effectiveness", lacking="a cost")
    return "cost_effectiveness", []


def _ranked(candidates: Sequence[Candidate], ranked_by: str) -> list[Candidate]:
    if not candidates:
        return []
    ordered = sorted(candidates, key=lambda candidate: -getattr(candidate, ranked_by))
    figures = [(c.reliability, c.availability, c.life_cycle_cost) for c in ordered]
    merits = np.array(figures, dtype=float) * [1, 1, -1]
    unbeaten = models.non_dominated(merits[:, ~np.isnan(merits).any(axis=0)])
    return [
        replace(candidate, rank=index + 1, non_dominated=bool(unbeaten[index]))
        for index, candidate in enumerate(ordered)
    ]
