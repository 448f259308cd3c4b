"""What a run publishes in Prefect, as Markdown in which users' text stays text."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from sparewise.pipelines import planning, replaying, scheduling
from sparewise.schemas import Notice

from ..results import RunResult
from .summaries import Summary, of_ingest, of_spares
from .summaries.notices import EFFECT_LABELS, triage
from .summaries.tables import Table, cell_text

_ROWS_SHOWN = 500
_WORD_JOINER = "\u2060"


def artifacts_of(folder: Path, result: RunResult) -> Iterator[scheduling.Artifact]:
    replays = {each.system: each for each in result.replays}
    for plan in result.systems:
        yield _artifact(f"spares {plan.system}", folder, _spares(plan, replays.get(plan.system)))
    yield _artifact(f"data quality {folder.name}", folder, _data_quality(result))


def failed_artifact(folder: Path, error: Exception) -> scheduling.Artifact:
    """It takes the place of the last summary, which would else still say that all is well."""
    blocks = ["# The run failed", "The last good plan stands.", _items(str(error).splitlines())]
    return _artifact(f"data quality {folder.name}", folder, blocks)


def _artifact(label: str, folder: Path, blocks: Iterable[str]) -> scheduling.Artifact:
    key = scheduling.key_for(label, f"{folder.resolve()}|{label}")
    return scheduling.Artifact(key=key, markdown="\n\n".join(filter(None, blocks)))


def _markdown(summary: Summary) -> Iterator[str]:
    yield f"# {_text(summary.subject or '')}"
    yield _text(" ".join([summary.answer or "", *summary.details]))
    yield _items(each.in_words() for each in summary.figures if not each.repeats_answer)
    for block in summary.body:
        if isinstance(block, Summary):
            yield from _markdown(block)
        else:
            yield from _table(block) if isinstance(block, Table) else [_text(block)]


def _spares(plan: planning.SparesResult, replay: replaying.ReplayResult | None) -> Iterator[str]:
    yield from _markdown(of_spares(plan, replay))
    yield from _notices(plan.notices)
    yield f"This is plan {plan.plan_id}."


def _data_quality(result: RunResult) -> Iterator[str]:
    yield from _markdown(replace(of_ingest(result.load), subject="Data quality"))
    if result.errors:
        yield _items(f"{name} has no new plan. {error}" for name, error in result.errors.items())
    yield from _notices(result.notices)


def _notices(notices: Iterable[Notice]) -> Iterator[str]:
    rows = [
        [EFFECT_LABELS[n.effect] + ", accepted" * n.accepted, n.text, n.remedy, n.code]
        for n in triage(notices).ranked
    ]
    yield "## Notices" if rows else "There are no notices."
    yield from _table(Table(["Effect on the list", "Notice", "Remedy", "Code"], rows))


def _table(table: Table) -> Iterator[str]:
    if not table.rows:
        return
    header, *rows = (
        [_text(cell_text(cell)) for cell in row]
        for row in [table.header, *table.rows[:_ROWS_SHOWN]]
    )
    yield "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])
    if len(table.rows) > _ROWS_SHOWN:
        yield f"These are the first {_ROWS_SHOWN} of {len(table.rows):,}. The files have them all."


def _items(lines: Iterable[str]) -> str:
    return "\n".join(f"- {_text(line)}" for line in lines)


def _text(text: str) -> str:
    """Punctuation is escaped, and an unseen character keeps an address from becoming a link."""
    text = re.sub(r"[\s\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]+", " ", text).strip()
    text = re.sub(r"(?i)(?=://|@)|(?<=www)(?=\.)", _WORD_JOINER, text)
    return re.sub(r"[!#-&*+\-/:<->@\[-`{-~]|(?<=\d)[.)](?= )", r"\\\g<0>", text)
