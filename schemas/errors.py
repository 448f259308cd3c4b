"""The errors that users see. Each message gives the cause and the remedy."""

import difflib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from .notices import Notice

_FAULTS_SHOWN = 200
_VALUE_CHARACTERS_SHOWN = 80


class SparewiseError(Exception):
    """A refusal whose message is complete without a traceback."""

    @staticmethod
    def unforeseen(error: Exception) -> "SparewiseError":
        """Any other exception, in words for a user."""
        if isinstance(error, MemoryError):
            return SparewiseError(
                "The machine ran out of memory. Close other programs, or plan one system at a time."
            )
        return SparewiseError(
            f"Sparewise met a fault that it has no remedy for: {type(error).__name__}: {error}\n"
            "Set SPAREWISE_DEBUG=1 and run the command again to get the details for a report."
        )


class UsageError(SparewiseError):
    """An option is out of range, or contradicts another."""


class TemporaryError(SparewiseError):
    """A fault that may pass by itself, such as a locked or half-copied file."""


class NoticeError(SparewiseError):
    """Under `strict`, `notices` could leave a ship short. `result` was still stored and written."""

    def __init__(self, result: Any, notices: Sequence[Notice]) -> None:
        super().__init__(result, tuple(notices))
        self.result = result
        self.notices = tuple(notices)

    def __str__(self) -> str:
        codes = ", ".join(dict.fromkeys(notice.code for notice in self.notices))
        return (
            f"--strict refuses a result that could leave a ship short ({codes}). It was still "
            "written. Remove each cause, or name its code under accept in [plan]."
        )


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input. `row` counts as a spreadsheet does, from 1 at the top."""

    file: str
    row: int | None
    column: str | None
    value: str | None
    reason: str
    remedy: str

    def __str__(self) -> str:
        place = [self.file]
        if self.row is not None:
            place.append(f"row {self.row}")
        if self.column is not None:
            place.append(f"column {self.column}")
        if self.value is not None:
            cut = "..." if len(self.value) > _VALUE_CHARACTERS_SHOWN else ""
            place.append(f"value {self.value[:_VALUE_CHARACTERS_SHOWN] + cut!r}")
        return f"{', '.join(place)}: {self.reason}. {self.remedy}."


class InputError(SparewiseError):
    """Input that cannot be used. `faults` lists everything found wrong with it."""

    def __init__(self, summary: str, faults: Sequence[Fault] = ()) -> None:
        super().__init__(summary, tuple(faults))
        self.summary = summary
        self.faults = tuple(faults)

    def __str__(self) -> str:
        lines = [self.summary, *(f"  {fault}" for fault in self.faults[:_FAULTS_SHOWN])]
        if len(self.faults) > _FAULTS_SHOWN:
            lines.append(f"  ... and {len(self.faults) - _FAULTS_SHOWN:,} more.")
        return "\n".join(lines)


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence that suggests the nearest choice, with a leading space; empty if none is near."""
    by_folded = {choice.casefold(): choice for choice in choices}
    nearest = difflib.get_close_matches(word.casefold(), by_folded, n=1)
    return f" Did you mean {by_folded[nearest[0]]!r}?" if nearest else ""
