"""What a run publishes in Prefect, as Markdown in which users' text stays text."""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from sparewise.pipelines import planning, scheduling

from ..results import RunResult
from .figures import amount, percent
from .summaries import verdicts

_ROWS_SHOWN = 500
_WORD_JOINER = "\u2060"


def artifacts_of(folder: Path, result: RunResult) -> Iterator[scheduling.Artifact]:
    for plan in result.systems:
        yield _artifact(f"spares {plan.system}", folder, _spares(plan))
    yield _artifact(f"data quality {folder.name}", folder, _data_quality(result))


def failed_artifact(folder: Path, error: Exception) -> scheduling.Artifact:
    """It takes the place of the last summary, which would else still say that all is well."""
    blocks = ["# The run failed", "The last good plan stands.", _items(str(error).splitlines())]
    return _artifact(f"data quality {folder.name}", folder, blocks)


def _artifact(label: str, folder: Path, blocks: Iterable[str]) -> scheduling.Artifact:
    key = scheduling.key_for(label, f"{folder.resolve()}|{label}")
    return scheduling.Artifact(key=key, markdown="\n\n".join(blocks))


def _spares(plan: planning.SparesResult) -> Iterator[str]:
    yield f"# Spares for {_text(plan.system)}"
    yield _text(f"Plan {plan.plan_id}. The target is {verdicts.target(plan)}.")
    yield _text(verdicts.what_to_carry(plan))
    if plan.lines:
        yield _text(f"The chance is {verdicts.chance(plan.with_spares)}. {verdicts.proof(plan)}")
        yield from _table(
            ["NIIN", "Name", "On hand", "Add", "Cost", "Risk removed"],
            [
                [
                    *(line.niin, line.nomenclature or "", line.on_hand, line.spares),
                    *(amount(line.total_cost), percent(line.probability_lost)),
                ]
                for line in plan.lines
            ],
        )


def _data_quality(result: RunResult) -> Iterator[str]:
    yield "# Data quality"
    yield from _table(
        ["File", "Table", "Rows", "Set aside", "Failures set aside", "Seen before", "New"],
        [
            [
                *(file.file, file.table, f"{file.loaded:,}", f"{file.rejected:,}"),
                *(f"{file.failures_set_aside:,}", f"{file.repeats:,}", "yes" * file.is_new),
            ]
            for file in result.load.files
        ],
    )
    warnings = [
        *(f"{name} has no new plan. {error}" for name, error in result.errors.items()),
        *result.warnings,
        *(f"{plan.system}: {warning}" for plan in result.systems for warning in plan.warnings),
    ]
    yield from ["## Warnings", _items(warnings)] if warnings else ["There are no warnings."]


def _table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> Iterator[str]:
    cells = ([_text(str(cell)) for cell in row] for row in rows[:_ROWS_SHOWN])
    yield "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *cells])
    if len(rows) > _ROWS_SHOWN:
        yield f"These are the first {_ROWS_SHOWN} of {len(rows):,}. The output files have them all."


def _items(lines: Iterable[str]) -> str:
    return "\n".join(f"- {_text(line)}" for line in lines)


def _text(text: str) -> str:
    """Punctuation is escaped, and an unseen character keeps an address from becoming a link."""
    text = re.sub(r"[\s\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]+", " ", text).strip()
    text = re.sub(r"(?i)(?=://|@)|(?<=www)(?=\.)", _WORD_JOINER, text)
    return re.sub(r"[!#-&*+\-/:<->@\[-`{-~]|(?<=\d)[.)](?= )", r"\\\g<0>", text)
