"""The short summaries of `availability`."""

from collections.abc import Iterator

from sparewise.pipelines import availability, counted

from ..wording import availability as wording
from ..wording.digests import Table
from ..wording.figures import figure, percent
from .printing import Block, table

_ROWS_SHOWN = 15
_CAUSES_SHOWN = 5


def ship(result: availability.AvailabilityResult) -> Iterator[Block]:
    yield f"{result.system}: {wording.answer(result)}"
    yield from wording.details(result)
    yield from _shortened(wording.measures(result))
    yield from _shortened(wording.spares_list(result))
    causes = [
        [
            *(each.niin, each.nomenclature, percent(each.down_share)),
            *(figure(each.expected_backorders), percent(each.fill_rate)),
        ]
        for each in result.niins[:_CAUSES_SHOWN]
        if each.down_share > 0
    ]
    header = ["NIIN", "Name", "Share of down time", "Backorders", "Fill rate"]
    yield from _shortened(wording.without_blank_columns(Table(header, causes)))
    yield from _written(result)


def network(result: availability.EchelonsResult) -> Iterator[Block]:
    yield f"{result.name}: {wording.answer(result)}"
    yield from wording.details(result)
    yield f"Expected backorders at the bases are {figure(result.expected_backorders)}."
    yield from _shortened(wording.split(result))
    yield from _shortened(wording.bases(result))
    yield from _written(result)


def _shortened(whole: Table) -> Iterator[Block]:
    if whole.rows:
        yield ""
        yield table(whole.header, whole.rows[:_ROWS_SHOWN])
    if len(whole.rows) > _ROWS_SHOWN:
        yield f"... and {counted(len(whole.rows) - _ROWS_SHOWN, 'more line')} in the report."


def _written(result: wording.Result) -> Iterator[Block]:
    yield ""
    for path in result.files:
        yield f"Wrote {path}"
