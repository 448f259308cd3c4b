"""What a notice is, and how a kind of notice is declared."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from ..wording import listed

Effect = Literal["too_few", "either", "too_many", "none"]
"""How the list may be wrong: too short, in either direction, too long, or not at all."""


@dataclass(frozen=True, kw_only=True)
class Notice:
    """Something that a reader of a result should know, and what to do about it.

    `accepted` is true where `accept` in `[plan]` names the code.
    """

    code: str
    effect: Effect
    text: str
    remedy: str
    accepted: bool = False

    @property
    def could_leave_short(self) -> bool:
        return self.effect in ("too_few", "either")

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class NoticeKind:
    """A notice's one declaration. `text` and `remedy` are templates for `str.format`.

    Users name codes in `accept`, so a released code never changes.
    """

    code: str
    effect: Effect
    text: str
    remedy: str

    def __call__(self, **values: object) -> Notice:
        return Notice(
            code=self.code,
            effect=self.effect,
            text=self.text.format(**values),
            remedy=self.remedy.format(**values),
        )

    def naming(self, names: Sequence[str], **values: object) -> list[Notice]:
        """One notice whose `{names}` lists these, or none if there are no names."""
        return [self(names=listed(names), **values)] if names else []


KINDS: dict[str, NoticeKind] = {}
"""Every declared kind by its code, in the order of the manual."""


def declare(code: str, effect: Effect, text: str, remedy: str) -> NoticeKind:
    if code in KINDS:
        raise ValueError(f"The notice {code} is declared twice.")
    KINDS[code] = NoticeKind(code, effect, text, remedy)
    return KINDS[code]
