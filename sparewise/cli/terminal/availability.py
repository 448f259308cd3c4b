"""The short summaries of `availability`."""

from collections.abc import Iterator

from sparewise.pipelines import availability

from ...reports.figures import figure, percent
from ...reports.summaries import availability as wording
from ...reports.summaries.tables import Table
from .lists import first_rows, written
from .printing import Block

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
    yield from _shortened(Table(header, causes).without_blank_columns())
    yield from written(result.files)


def network(result: availability.EchelonsResult) -> Iterator[Block]:
    yield f"{result.name}: {wording.answer(result)}"
    yield from wording.details(result)
    yield f"Expected backorders at the bases are {figure(result.expected_backorders)}."
    yield from _shortened(wording.split(result))
    yield from _shortened(wording.bases(result))
    yield from written(result.files)


def _shortened(whole: Table) -> Iterator[Block]:
    if whole.rows:
        yield ""
        yield from first_rows(*whole, most=_ROWS_SHOWN, rest="in the report")
