"""Earlier evidence on an MTBCF: a test's, or the records of a NIIN or a system in the store."""

from collections import defaultdict
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from sparewise.models import testplan
from sparewise.schemas import (
    EnduranceSettings,
    FitSettings,
    InputError,
    Notice,
    UsageError,
    counted,
    decisions,
    did_you_mean,
    listed,
    notices,
    tables,
)

from .. import fitting, planning, scopes, store
from ..loading import known_parts
from .results import Prior

_Found = tuple[testplan.Evidence, str, list[Notice]]
_CRITICAL = {"failures": "critical"}


def read_prior(
    settings: decisions.PriorSettings, db: str | PathLike[str] | None, system: str | None
) -> tuple[Prior | None, list[Notice]]:
    """The prior that the settings ask for, if any, and its notices."""
    if settings.prior_niin is not None:
        found = _niin_records(store.store_path(db), system, settings.prior_niin)
    elif settings.prior_system:
        found = _system_records(store.store_path(db), system)
    else:
        unused = notices.studies.STORE_UNUSED(
            reason="no prior is taken from it", change="add --prior-niin or --prior-system"
        )
        noticed = [] if db is None and system is None else [unused]
        if settings.prior_hours is None or settings.prior_failures is None:
            return None, noticed
        earlier = testplan.Evidence(settings.prior_hours, settings.prior_failures)
        basis = f"An earlier test had {_in_words(earlier)}."
        found = earlier, basis, noticed
    evidence, basis, noticed = found
    if settings.prior_weight != 1:
        basis += f" Both figures are multiplied by the weight, {settings.prior_weight:g}."
    evidence = evidence.weighted(settings.prior_weight)
    prior = Prior(
        source="system" if settings.prior_system else "niin" if settings.prior_niin else "test",
        hours=evidence.hours,
        failures=evidence.failures,
        basis=basis,
    )
    return prior, noticed


def _in_words(evidence: testplan.Evidence) -> str:
    failures = f"{round(evidence.failures, 2):,.10g}"
    noun = "critical failure" if failures == "1" else "critical failures"
    return f"{failures} {noun} in {round(evidence.hours, 2):,.15g} hours"


def _niin_records(db: Path, system: str | None, typed: str) -> _Found:
    try:
        tables.typed_number(typed)
    except InputError as error:
        raise UsageError(f"prior_niin: {error}") from error
    system, settings = scopes.resolve(db, system, FitSettings, _CRITICAL)
    with fitting.fitted_store(db, {system: settings}) as database:
        niin = known_parts(database, system).resolve(typed)
        rates = {rate.niin: rate for rate in fitting.read_fit(database, [system]).rates}
        noticed = fitting.fit_notices(database, system, predictive=False)
    if niin not in rates:
        hint = did_you_mean(niin, rates) or " 'sparewise fit' lists those that have."
        raise InputError(f"{system} has no records of {niin}.{hint}")
    rate = rates[niin]
    if not rate.exposure_hours or rate.failures is None:
        raise _no_hours(niin)
    evidence = testplan.Evidence(rate.exposure_hours, rate.failures)
    basis = (
        f"{niin} of {system} had {_in_words(evidence)}, summed over its units, in "
        f"{rate.source}. So the MTBCF here is that of one unit."
    )
    return evidence, basis, noticed


def _system_records(db: Path, system: str | None) -> _Found:
    system, settings = scopes.resolve(db, system, EnduranceSettings, _CRITICAL)
    with fitting.fitted_store(db, {system: settings}) as database:
        inputs = planning.read_inputs(
            database, system, EnduranceSettings.model_validate({"rates": "point"})
        )
    units, redundant = _critical_units(inputs)
    rows = inputs.niins.to_dicts()
    observed = [row for row in rows if _has_hours(row)]
    if not observed:
        raise _no_hours(system)
    unobserved = [row for row in rows if not _has_hours(row)]
    typical_rate = (inputs.fit["prior"] or {}).get("mean_rate_per_hour") or 0.0
    if not typical_rate and (unrated := [row["niin"] for row in rows if row["source"] is None]):
        raise InputError(
            f"The records cannot speak for all of {system}, because these NIINs have none: "
            f"{listed(unrated)}. Load records or MTBFs for them."
        )
    system_hours = np.array([row["exposure_hours"] / units[row["niin"]] for row in observed])
    evidence = testplan.series_evidence(
        np.array([row["failures"] for row in observed], dtype=np.float64),
        system_hours,
        sum(units[r["niin"]] * (r["point_rate_per_hour"] or typical_rate) for r in unobserved),
    )
    basis = (
        f"The records of {counted(len(observed), 'modelled NIIN')} of {system} count as "
        f"{_in_words(evidence)} of the whole system. The least observed NIIN, "
        f"{observed[int(system_hours.argmin())]['niin']}, sets the hours."
    )
    noticed = [
        *settings.ignored_by("test_prior"),
        *notices.studies.PRIOR_WITH_REDUNDANCY.naming(redundant),
        *notices.studies.PRIOR_WITHOUT_HOURS.naming([row["niin"] for row in unobserved]),
        *inputs.store_notices,
    ]
    return evidence, basis, noticed


def _has_hours(niin: dict[str, Any]) -> bool:
    return bool(niin["exposure_hours"]) and niin["failures"] is not None


def _critical_units(inputs: planning.SystemInputs) -> tuple[dict[str, float], list[str]]:
    """Each NIIN's operating units, divided by the failures that it takes to stop the system.

    A block of which k of n are required is down only after n - k + 1 failures, and nested blocks
    multiply. If every critical failure ends in a full repair, this never understates their rate.
    Also returns the NIINs that have such redundancy.
    """
    needed: dict[str | None, float] = {None: 1.0}
    for block, parent, installed, required in inputs.blocks.select(
        "block_id", "parent_id", "installed", "required"
    ).rows():
        needed[block] = needed[parent] * (installed - required + 1)
    units: dict[str, float] = defaultdict(float)
    redundant = set()
    for niin, block, operating in inputs.placements.select(
        "niin", "block_id", "operating_copies"
    ).rows():
        units[niin] += operating / needed[block]
        if needed[block] > 1:
            redundant.add(niin)
    return units, sorted(redundant)


def _no_hours(subject: str) -> InputError:
    return InputError(
        f"{subject} has no operating hours on record, and a given MTBF does not say how much "
        "evidence is behind it. Load failure records, or use --prior-hours and --prior-failures."
    )
