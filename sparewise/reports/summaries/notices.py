"""Which of a result's notices lead, and which are folded into a count."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import get_args

from sparewise.schemas import Notice, counted, notices

EFFECT_LABELS: dict[notices.Effect, str] = {
    "too_few": "May be too short",
    "either": "May be wrong either way",
    "too_many": "May be too long",
    "none": "Unaffected",
}
_SHOWN_OF_ONE_CODE = 3
# A stale plan makes its other notices stale too. A shortfall was measured, and the rest are feared.
_FIRST = (notices.planning.DATA_CHANGED.code, notices.replay.SHORTFALL.code)


@dataclass(frozen=True)
class NoticeGroup:
    """Notices that share a code and a remedy. `more` counts those left out of `texts`."""

    code: str
    texts: list[str]
    more: int
    remedy: str
    could_leave_short: bool


@dataclass(frozen=True)
class Triage:
    """`ranked` is every notice, the gravest first. Those that were accepted come last."""

    ranked: list[Notice]
    leading: list[NoticeGroup]
    folded: list[Notice]

    def folded_count(self) -> str:
        codes = ", ".join(dict.fromkeys(notice.code for notice in self.folded))
        count = counted(len(self.folded), "other notice" if self.leading else "notice")
        return f"{count} cannot leave a ship short ({codes})."


def triage(found: Iterable[Notice], *, folds: bool = True) -> Triage:
    ranked = sorted(found, key=_rank)
    groups: dict[tuple[str, str], list[Notice]] = {}
    folded = []
    for notice in ranked:
        if notice.accepted:
            continue
        if notice.could_leave_short or not folds:
            groups.setdefault((notice.code, notice.remedy), []).append(notice)
        else:
            folded.append(notice)
    shown = _SHOWN_OF_ONE_CODE if folds else len(ranked)
    leading = [
        NoticeGroup(
            code=code,
            texts=[notice.text for notice in alike[:shown]],
            more=len(alike[shown:]),
            remedy=remedy,
            could_leave_short=alike[0].could_leave_short,
        )
        for (code, remedy), alike in groups.items()
    ]
    return Triage(ranked, leading, folded)


def _rank(notice: Notice) -> tuple[bool, int, int]:
    place = _FIRST.index(notice.code) if notice.code in _FIRST else len(_FIRST)
    return notice.accepted, place, get_args(notices.Effect).index(notice.effect)
