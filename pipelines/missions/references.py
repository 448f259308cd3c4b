"""Turning a file's references to the store into numbers, each with its source."""

import math
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import polars as pl

from sparewise.models import TooLargeError, survival_curves, system_lives
from sparewise.schemas import InputError, Notice, counted, missions, notices

from .records import Records, Subject
from .results import ResolvedValue

# A value, how it was worked out, and the failures behind it.
_Finding = tuple[float, str, int | None]


class Resolver:
    """Each method returns a number as it is, and looks a reference up. `key` is its place."""

    def __init__(self, records: Records, path: Path) -> None:
        self._records, self._path = records, path
        self.resolved: dict[str, ResolvedValue] = {}
        self.notices: list[Notice] = []

    def critical_rate(self, key: str, given: float | missions.Reference, hours: float) -> float:
        """The constant rate with the same chance of lasting `hours` from all up: -ln S(t) / t."""

        def find(subject: Subject) -> _Finding:
            summed = self._summed_rate(subject)
            if subject.niin is not None:
                return summed, _rates(subject), _failures(subject)
            series, pools, found = self._records.structure(subject)
            self.notices += found
            alive = survival_curves(series, pools, hours)[0, 0] if hours else 1.0
            # The sum is exact without redundancy, and an upper bound with it.
            rate = abs(math.log(alive)) / (hours or 1) if alive > 1e-290 else summed
            basis = f"the steady rate that matches its chance of lasting {hours:,g} hours, from"
            return rate, f"{basis} {_rates(subject)}", _failures(subject)

        return self._resolve(key, given, find, every_fault=False)

    def mtbf_hours(self, key: str, given: float | missions.Reference) -> float:
        """The mean life from all up, with no repair until it is down."""

        def find(subject: Subject) -> _Finding:
            summed = self._summed_rate(subject)
            if subject.niin is not None:
                return 1 / summed, f"one over {_rates(subject)}", _failures(subject)
            series, pools, found = self._records.structure(subject)
            self.notices += found
            mean_hours = float(system_lives(series, pools, 0.5).mean_hours[0])
            if math.isinf(mean_hours):
                raise InputError(
                    f"In the store {subject} can never fail, since one of its alternatives has no "
                    "rate above 0. Use --rates predictive, or give a number."
                )
            return mean_hours, f"its mean life, from {_rates(subject)}", _failures(subject)

        return self._resolve(key, given, find, every_fault=False)

    def malfunction_rate(self, key: str, given: float | missions.Reference) -> float:
        """Every fault of every running part, whatever the redundancy."""

        def find(subject: Subject) -> _Finding:
            basis = _rates(subject) if subject.niin else f"the sum of {_rates(subject)}"
            return self._summed_rate(subject), basis, _failures(subject)

        return self._resolve(key, given, find, every_fault=True)

    def down_hours(
        self, key: str, given: float | missions.Reference, *, every_fault: bool
    ) -> float:
        """The logged downtime for each failure, or else the parts' repair times."""

        def find(subject: Subject) -> _Finding:
            log = self._records.downtime(subject)
            if not (timed := log["timed_failures"]):
                return self._repair_hours(subject), "repair_hours, weighted by failure rate", None
            if untimed := log["untimed_failures"]:
                failures = counted(untimed, "failure")
                self.notices.append(
                    notices.studies.UNTIMED_FAILURES(subject=subject, failures=failures)
                )
            basis = f"{log['hours']:,.1f} hours of logged downtime over {_count(subject, timed)}"
            return log["hours"] / timed, basis, timed

        return self._resolve(key, given, find, every_fault=every_fault)

    def _resolve(
        self,
        key: str,
        given: float | missions.Reference,
        find: Callable[[Subject], _Finding],
        *,
        every_fault: bool,
    ) -> float:
        if not isinstance(given, missions.Reference):
            return given
        try:
            subject = self._records.subject(given, every_fault=every_fault)
            value, basis, failures = find(subject)
        except (InputError, TooLargeError) as error:
            names = ", ".join(f"{name} = {text!r}" for name, text in given if text is not None)
            raise InputError(f"{self._path}, {key} = {{ {names} }}: {error}") from error
        self.notices += [
            replace(each, text=f"{subject.system}: {each.text}") for each in subject.fit_notices
        ]
        self.resolved[key] = ResolvedValue(
            key=key,
            value=value,
            system=subject.system,
            block=subject.block,
            niin=subject.niin,
            failures=failures,
            source=f"{subject}: {basis}",
        )
        return value

    def _summed_rate(self, subject: Subject) -> float:
        """Refuses a total of zero, which only means that nothing has failed yet."""
        niins = subject.niins
        total = float((niins["rate"] * niins["operating"]).sum())
        if not niins["rate"].count():
            raise InputError(
                f"The store has no failure records or MTBF for {subject}. Load some, or give a "
                "number."
            )
        if total == 0:
            raise InputError(
                f"No failure is on record for {subject}, so its point rate would be 0. Use "
                "--rates predictive, which allows for that, or give a number."
            )
        self.notices += subject.settings.ignored_by("part_rate" if subject.niin else "block_rate")
        rate, kinds = pl.col("rate"), notices.planning
        for kind, applies in (
            (kinds.UNRATED_AT_TYPICAL_RATE, ~pl.col("is_rated") & rate.is_not_null()),
            (kinds.UNRATED_LEFT_OUT, rate.is_null()),
            (kinds.TAKEN_AS_NEVER_FAILING, rate == 0),
        ):
            self.notices += kind.naming(list(niins.filter(applies)["niin"]), place=f" in {subject}")
        return total

    def _repair_hours(self, subject: Subject) -> float:
        niins = subject.niins
        if niins["repair_hours"].has_nulls():
            raise InputError(
                f"The store has no down time for {subject}. Load events with downtime_hours, or "
                "repair_hours for each of its parts, or give a number."
            )
        self.notices.append(notices.studies.NO_LOGGED_DOWNTIME(subject=subject))
        if niins.height == 1:
            return float(niins["repair_hours"][0])
        weighted = (niins["repair_hours"] * niins["rate"] * niins["operating"]).sum()
        return float(weighted) / self._summed_rate(subject)


def _failures(subject: Subject) -> int | None:
    failures = subject.niins["failures"]
    return int(failures.sum()) if failures.count() else None


def _count(subject: Subject, failures: int) -> str:
    kind = "critical failure" if subject.settings.failures == "critical" else "fault"
    return counted(failures, kind)


def _rates(subject: Subject) -> str:
    failures = _failures(subject)
    evidence = "no records" if failures is None else f"{_count(subject, failures)} on record"
    whose = "rate" if subject.niin else f"rates of {counted(subject.niins.height, 'NIIN')}"
    is_given = failures is None and subject.niins["is_rated"].any()
    return f"the {'given' if is_given else subject.settings.rates} {whose} ({evidence})"
