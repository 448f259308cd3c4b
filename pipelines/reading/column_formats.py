"""Deciding each column's decimal mark and order of day and month, which no one cell settles."""

from collections.abc import Callable, Iterator
from datetime import date

import polars as pl

from sparewise.schemas import InputError, Notice, notices, tables

from . import files
from .cells import Body
from .findings import UnwrittenMapping
from .sources import Source

# Below this share, cells with the other decimal mark are slips and are reported one by one.
_SLIP_SHARE = 0.1
_YEAR_MAY_BE_LAST = r"^[^0-9]*[0-9]{1,2}[-/.][0-9]{1,2}[-/.]"
_AMOUNTS: dict[tables.DecimalMark, str] = {
    ",": r"^-?[0-9]{1,3}(\.?[0-9]{3})*,[0-9]{2}-?$",
    ".": r"^-?[0-9]{1,3}(,?[0-9]{3})*\.[0-9]{2}-?$",
}
_ANY_NUMBER = tables.Column("number", tables.Kind.NUMBER, "A number of any size")


class UnsettledFormatError(InputError):
    """The cells under `header` can be read in two ways, and `setting` would choose one."""

    setting = ""
    header = ""


class ColumnFormats:
    """Decides each once for a column, looking through the whole file only if it has to."""

    def __init__(
        self, source: Source, rescan: Callable[[], Iterator[pl.DataFrame]], noticed: list[Notice]
    ) -> None:
        self._source = source
        self._rescan = rescan
        self._noticed = noticed
        self._decimals: dict[str, tables.DecimalMark] = {}
        self._orders: dict[str, str | None] = {}

    def parse(
        self,
        column: tables.Column,
        frame: pl.DataFrame,
        *,
        read_as: tables.Column | None = None,
        signed: bool = False,
        unit: tables.Unit | None = None,
    ) -> tables.Parsed:
        """A column's values. `read_as` stands in for it where its limits apply only later."""
        mapping = self._source.mapping
        text = self._text(column.name, frame)
        translations = {
            tables.code_key(written): meant
            for written, meant in mapping.values.get(column.name, {}).items()
        }
        style = tables.Style(
            decimal=self._decimal(column, frame) if column.is_number else ".",
            dates=self._date_style(column, text) if column.is_date else tables.DateStyle(),
            signed=signed or (column.name == "quantity" and mapping.nets_reversals),
            unit=unit,
            translations=translations,
        )
        parsed = tables.parse_column(text, read_as or column, style)
        if column.name == "unit_cost" and len(signs := tables.currencies(text)) > 1:
            raise InputError(
                f"{self._place(column.name)} has prices in {' and '.join(signs)}. Convert them to "
                "one currency."
            )
        if column.kind is tables.Kind.FLAG:
            self._refuse_f_for_failed(column, text, style)
        return parsed

    def numbers_beside(self, column: tables.Column, place: int, frame: pl.DataFrame) -> pl.Series:
        """The numbers of an unread column that qualifies `column`, null where there is none."""
        text, source = frame[str(place)], self._source
        points, commas, _ = tables.decimal_evidence(text)
        delimiter = source.layout.grid.delimiter
        mark = source.mapping.decimal
        if delimiter is None and not text.str.contains(",", literal=True).any():
            mark = "."
        elif mark is None and (points or commas):
            mark = "." if points >= commas else ","
        mark = mark or self._decimals.get(column.name, "," if delimiter == ";" else ".")
        return tables.parse_column(
            text, _ANY_NUMBER, tables.Style(decimal=mark, signed=True)
        ).values

    def _setting_place(self) -> str:
        """Where a setting belongs. A second block would read the file a second time."""
        pattern = self._source.mapping.file
        if isinstance(self._source.mapping, UnwrittenMapping):
            return "the [[source]] block that `sparewise inspect --write` drafts"
        if self._source.has_block:
            return f"the [[source]] block of sparewise.toml that has file = {pattern!r}"
        return f"a [[source]] block of sparewise.toml with file = {self._source.path.name!r}"

    def _text(self, name: str, frame: pl.DataFrame) -> pl.Series:
        return frame[str(self._source.match.positions[name])]

    def _place(self, name: str) -> str:
        return f"{self._source.label}, column {self._source.headers[name]}"

    def _decimal(self, column: tables.Column, frame: pl.DataFrame) -> tables.DecimalMark:
        mark = self._source.mapping.decimal or self._decimals.get(column.name)
        text = self._text(column.name, frame)
        if mark is None:
            if not tables.any_cell_has(text, "[.,]"):
                return "."
            mark = self._decimals[column.name] = self._decide_decimal(column, frame)
        if mark == "," and self._source.layout.grid.delimiter is None:
            return self._decimal_among_true_numbers(column, text)
        return mark

    def _decimal_among_true_numbers(
        self, column: tables.Column, text: pl.Series
    ) -> tables.DecimalMark:
        """A workbook's true numbers arrive with a point, whatever its text cells use."""
        if not text.str.contains(",", literal=True).any():
            return "."
        if (dotted := text.filter(text.str.contains(r"^-?[0-9]+\.[0-9]+$"))).len():
            raise InputError(
                f"{self._place(column.name)} has text with decimal commas beside {dotted[0]!r}. "
                "Convert the whole column to numbers, and save it again."
            )
        return ","

    def _decide_decimal(self, column: tables.Column, frame: pl.DataFrame) -> tables.DecimalMark:
        source, delimiter = self._source, self._source.layout.grid.delimiter
        numbers = [source.match.table[name] for name in source.headers]
        numbers = [other for other in numbers if other.is_number]
        has_commas = any(
            self._text(other.name, frame).str.contains(",", literal=True).any() for other in numbers
        )
        if not has_commas and delimiter != ";":
            return "."
        own: dict[str, int] = {".": 0, ",": 0}
        elsewhere: set[tables.DecimalMark] = set()
        either = pl.Series(dtype=pl.String)
        for part in self._rescan():
            for other in numbers:
                points, commas, unclear = tables.decimal_evidence(self._text(other.name, part))
                if other is column:
                    own, either = {".": points, ",": commas}, either if len(either) else unclear
                elif points or commas:
                    elsewhere.add("." if points >= commas else ",")
            if any(own.values()):
                break
        mark: tables.DecimalMark = "." if own["."] >= own[","] else ","
        if either.is_empty():
            return mark
        if any(own.values()):
            is_mixed = min(own.values()) > _SLIP_SHARE * sum(own.values())
            # One stray 1,5 must not turn a comma-separated file's every 1,200 into 1.2.
            is_stray = mark == "," and delimiter in (",", None) and own[","] < len(either)
            if not is_mixed and not is_stray:
                return mark
        elif likely := _likely_decimal(
            either, elsewhere or self._marks_of_unread_amounts(frame), column, delimiter
        ):
            return likely
        raise self._unclear_decimal(column, either[0])

    def _marks_of_unread_amounts(self, frame: pl.DataFrame) -> set[tables.DecimalMark]:
        """SAP writes one piece as 1,000, and only a value such as 12,50 beside it shows that."""
        marks: set[tables.DecimalMark] = set()
        if self._source.layout.grid.delimiter is None:
            return marks
        own = (place for place in self._source.match.unused if place < self._source.layout.width)
        for name in (str(place) for place in own if str(place) in frame.columns):
            cells = frame[name].head(1000).drop_nulls().str.strip_chars()
            for mark, amount in _AMOUNTS.items():
                if (
                    len(cells)
                    and cells.str.contains(amount).all()
                    and cells.str.contains("0-?$").any()
                ):
                    marks.add(mark)
        return marks

    def _unsettled(self, column: tables.Column, setting: str, message: str) -> InputError:
        error = UnsettledFormatError(message)
        error.setting, error.header = setting, self._source.headers[column.name]
        return error

    def _unclear_decimal(self, column: tables.Column, example: str) -> InputError:
        return self._unsettled(
            column,
            "decimal",
            f"{self._place(column.name)}: the mark in {example!r} could set off thousands or "
            'decimals, and the file does not settle which. Set decimal = "." or decimal = "," in '
            f"{self._setting_place()}.",
        )

    def _date_style(self, column: tables.Column, text: pl.Series) -> tables.DateStyle:
        mapping = self._source.mapping
        declared = mapping.date_format_of(column.name) or (mapping.year and "month")
        if declared == "YDDD" and not mapping.latest_date:
            self._noticed.append(notices.reading.DECADE_GUESSED(file=self._source.label))
        if declared:
            return tables.DateStyle(declared, mapping.latest_date or date.today())
        if column.name not in self._orders and tables.any_cell_has(text, _YEAR_MAY_BE_LAST):
            self._orders[column.name] = self._decide_order(column)
        return tables.DateStyle(self._orders.get(column.name))

    def _decide_order(self, column: tables.Column) -> str | None:
        found: dict[str, str] = {}
        for part in self._rescan():
            found = tables.order_evidence(self._text(column.name, part)) | found
        orders = [order for order in (tables.DAY_FIRST, tables.MONTH_FIRST) if order in found]
        if len(orders) == 1:
            return orders[0]
        if orders:
            cause = (
                f"{found[tables.DAY_FIRST]!r} has the day first but "
                f"{found[tables.MONTH_FIRST]!r} the month"
            )
        elif "any" in found:
            cause = f"{found['any']!r} could have the year first or last"
        elif "either" in found:
            if order := self._order_elsewhere(column):
                return order
            cause = f"{found['either']!r} could have the day or the month first"
        else:
            return None
        choices = '"%y-%m-%d", ' * ("any" in found) + '"day-first" or "month-first"'
        raise self._unsettled(
            column,
            f"date_format.{column.name}",
            f"{self._place(column.name)}: {cause}, so the column does not settle the order. Set "
            f"date_format to {choices} in {self._setting_place()}.",
        )

    def _order_elsewhere(self, column: tables.Column) -> str | None:
        """The order that the file's other dates and the other files of its block agree on."""
        source, found = self._source, set[str]()
        others = [name for name in source.headers if source.match.table[name].is_date]
        others = [name for name in others if not source.mapping.date_format_of(name)]
        for part in self._rescan() if len(others) > 1 else ():
            found.update(*(tables.order_evidence(self._text(name, part)) for name in others))
        for sibling in source.siblings:
            layout, place = sibling.layout, sibling.match.positions.get(column.name)
            if place is not None and place < layout.width:
                with files.unchanged(sibling.path, sibling.stamp):
                    for part in layout.grid.frames(Body(layout.header_row, layout.width, ()), []):
                        found.update(tables.order_evidence(part[str(place)]))
        orders = found & {tables.DAY_FIRST, tables.MONTH_FIRST}
        return orders.pop() if len(orders) == 1 else None

    def _refuse_f_for_failed(
        self, column: tables.Column, text: pl.Series, style: tables.Style
    ) -> None:
        """F means false beside T, but life data often has F for failed and S for suspended."""
        letters = {tables.trim(cell).upper() for cell in text.unique().drop_nulls()}
        if "F" in letters - style.translations.keys() and "T" not in letters:
            raise InputError(
                f"{self._place(column.name)}: 'F' could mean false or failed. Say which with "
                f"values.{column.name} = {{ F = true, S = false }} or the like in a [[source]] "
                "block of sparewise.toml."
            )


def _likely_decimal(
    unclear: pl.Series,
    elsewhere: set[tables.DecimalMark],
    column: tables.Column,
    delimiter: str | None,
) -> tables.DecimalMark | None:
    """The mark of a column that has only numbers like 1,234, if the rest of the file tells."""
    has_commas = unclear.str.contains(",", literal=True)
    if delimiter is None and not has_commas.any():
        return "."
    if elsewhere:
        return next(iter(elsewhere)) if len(elsewhere) == 1 else None
    if delimiter == ",":
        return "."
    # 18,688 is a count only if its comma sets off thousands, but 2,000 may be two.
    if column.kind is tables.Kind.COUNT and not unclear.str.ends_with("000").any():
        if delimiter == ";":
            return None if has_commas.any() else ","
        return "." if has_commas.all() else None
    return None
