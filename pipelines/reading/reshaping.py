"""From a sheet's rows to one row of cells for each record, whatever shape the file has."""

from collections.abc import Generator

import polars as pl

from sparewise.schemas import Notice, notices, tables

from . import indenture, periods
from .cells import Body, cell_names, filled_down
from .location_tree import parent_codes
from .lookups import LookupJoin
from .non_data_rows import without_non_data_rows
from .row_filters import selected
from .row_tally import RowTally
from .sources import Source
from .units_row import units_below_header


class Reshaper:
    """Gives a source's frames with the columns that its lookups and its shape add."""

    def __init__(self, source: Source) -> None:
        self._source = source
        layout, match = source.layout, source.match
        named = (
            tables.find_header(header, match.headers) for header in source.mapping.named_headers
        )
        read = {*match.positions.values(), *(place for place in named if place is not None)}
        self._joins, place = [], layout.width
        for lookup in layout.lookups:
            key_place = tables.find_header(lookup.setting.key, match.headers[:place])
            assert key_place is not None
            self._joins.append(LookupJoin(lookup, key_place, place, read))
            place += len(lookup.headers)
        self._periods = []
        if source.mapping.periods:
            own, year = match.headers[: layout.width], source.mapping.year
            named_year = periods.year_in(year, source.sheet, source.path.name)
            self._periods = periods.require_periods(
                own, source.label, periods.ANY_YEAR if source.mapping.year_header else named_year
            )

    def empty_frame(self) -> pl.DataFrame:
        names = dict.fromkeys(cell_names(len(self._source.match.headers)), pl.String())
        return pl.DataFrame(schema={"row_number": pl.Int64()} | names)

    def frames(self, noticed: list[Notice], tally: RowTally) -> Generator[pl.DataFrame]:
        frames = self._joined_frames(noticed, tally)
        if self._needs_all_rows() and (every := list(frames)):
            yield self._reshaped(pl.concat(every, how="diagonal"), tally)
        else:
            yield from (self._reshaped(frame, tally) for frame in frames)

    def tally_gaps(self, records: pl.DataFrame, tally: RowTally) -> None:
        for join in self._joins:
            join.tally_gaps(records, tally)

    def _needs_all_rows(self) -> bool:
        """Whether a row's meaning depends on other rows, however far away."""
        source = self._source
        has_spans = source.mapping.periods and source.table == "assets"
        is_indented = indenture.level_place(source) is not None
        return source.table == "stock" or source.mapping.tree or has_spans or is_indented

    def _joined_frames(self, noticed: list[Notice], tally: RowTally) -> Generator[pl.DataFrame]:
        layout, match = self._source.layout, self._source.match
        numbers = [
            place
            for name, place in match.positions.items()
            if match.table[name].is_number and place < layout.width
        ]
        numbers += [period.place for period in self._periods]
        is_last_read = layout.width - 1 in numbers or any(
            place == layout.width - 1 and name not in ("name", "nomenclature")
            for name, place in match.positions.items()
        )
        last_header = match.headers[layout.width - 1] if is_last_read else None
        body = Body(layout.header_row, layout.width, tuple(numbers), last_header)
        places = (tables.find_header(h, match.headers) for h in self._source.mapping.fill_down)
        above = dict.fromkeys(str(p) for p in places if p is not None and p < layout.width)
        has_units_row = units_below_header(self._source) is not None
        for frame in layout.grid.frames(body, noticed):
            if has_units_row:
                frame = frame.filter(pl.col("row_number") > layout.header_row + 1)
            frame = without_non_data_rows(frame, self._source, tally)
            if above and frame.height:
                frame = frame.with_columns(filled_down(frame[name], above[name]) for name in above)
                above = frame.select(*above).row(-1, named=True)
            for join in self._joins:
                frame = join.apply(frame)
            yield frame

    def _years(self, frame: pl.DataFrame) -> pl.Series:
        mapping, headers = self._source.mapping, self._source.match.headers
        if mapping.year_header:
            return periods.as_years(frame[str(tables.find_header(mapping.year_header, headers))])
        return pl.repeat(mapping.year, frame.height, dtype=pl.String, eager=True)

    def _with_years(self, frame: pl.DataFrame) -> pl.DataFrame:
        """Put each row's year before the rest of its date."""
        place = self._source.match.positions.get("date")
        if not self._source.mapping.year or place is None:
            return frame
        rest = frame[str(place)].str.strip_chars().str.strip_suffix(".0")
        return frame.with_columns((self._years(frame) + "-" + rest).alias(rest.name))

    def _reshaped(self, frame: pl.DataFrame, tally: RowTally) -> pl.DataFrame:
        source, places = self._source, self._source.match.positions
        if source.mapping.tree:
            ids = str(places["block_id"])
            # A block that `where` leaves out is no parent.
            chosen = selected(frame, source)
            parents = chosen.select(
                "row_number", parent_codes(chosen[ids]).alias(str(places["parent_id"]))
            )
            return frame.join(parents, on="row_number", how="left", maintain_order="left")
        if not self._periods:
            return self._with_years(frame)
        if source.table == "assets":
            keys = [str(places[name]) for name in ("system", "asset") if name in places]
            ends = places["observed_from"], places["observed_to"]
            chosen = selected(frame, source)
            years = self._years(chosen) if source.mapping.year_header else None
            return periods.one_row_per_span(chosen, self._periods, keys, ends, years)
        demands = periods.one_row_per_demand(
            frame, self._periods, places["date"], places["quantity"]
        )
        if source.mapping.year_header:
            month_and_day = pl.col(str(places["date"])).str.slice(5)
            demands = self._with_years(demands.with_columns(month_and_day))
        if source.mapping.nets_reversals:
            return demands
        is_return = pl.col(str(places["quantity"])).str.contains(
            r"^\s*[-(\u2212] *[0-9.,]|[0-9]-\s*$"
        )
        tally.add(notices.reading.NEGATIVE_DEMAND_LEFT_OUT, demands.filter(is_return)["row_number"])
        return demands.filter(~is_return)
