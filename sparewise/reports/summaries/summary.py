"""What a summary holds."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple

from .tables import Table


class KeyFigure(NamedTuple):
    """One that `repeats_answer` stands out on a page, and would only lengthen plain text.

    One that is not `on_page` stands in, in plain text, for a chart.
    """

    label: str
    value: str
    note: str | None = None
    repeats_answer: bool = False
    on_page: bool = True
    is_bad: bool = False

    def in_words(self) -> str:
        return f"{self.label}: {self.value}{f' ({self.note})' if self.note else ''}"


@dataclass(frozen=True, kw_only=True)
class Summary:
    """A result's answer, the `details` and `figures` that go with it, and then its `body`.

    `folds_notices` is false where the notices are part of the answer, as they are for a load.
    """

    subject: str | None = None
    answer: str | None = None
    tone: Literal["good", "bad", "plain"] = "plain"
    details: Sequence[str] = ()
    figures: Sequence[KeyFigure] = ()
    body: Sequence["str | Table | Summary"] = ()
    files: Sequence[Path] = ()
    folds_notices: bool = True


Block = str | Table | Summary
