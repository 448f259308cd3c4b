"""Notices about columns that are not read, yet change what a row means.

Each is judged by its contents as well as its header, since sites name their columns freely.
"""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass

import polars as pl

from sparewise.schemas import Notice, notices, tables

from . import indenture
from .cells import distinct_cells
from .codes import (
    DONE,
    NOT_DONE,
    PLANNED_WORK,
    UNSERVICEABLE,
    codes_meaning,
    is_void_when_filled,
    leaving_out,
    transactions,
    void_codes,
)
from .sources import Source
from .toml_text import toml_value
from .unread_log_columns import (
    as_numbers,
    holds_quantities,
    holds_returns,
    names_other_parts,
    numbered_like,
)

_ASSET = tables.TABLES["assets"]["asset"]
_ASSETS = (_ASSET.name, *_ASSET.aliases)
_CRAFT = ("vehicle", "truck", "aircraft", "vessel", "turbine")
# Headers under which it matters that the rows differ at all.
_MUST_NOT_DIFFER = {
    "parts": {(*_ASSETS, *_CRAFT): notices.reading.PARTS_OF_SEVERAL_ASSETS},
    "stock": {
        _ASSETS: notices.reading.STOCK_OF_SEVERAL_ASSETS,
        ("condition", "condition code", "cond code", "supply condition code"): (
            notices.reading.STOCK_IN_SEVERAL_CONDITIONS
        ),
        ("date", "as of", "as of date", "snapshot date", "month", "period"): (
            notices.reading.STOCK_OF_SEVERAL_DATES
        ),
    },
    "failure_metrics": {_ASSETS: notices.reading.METRICS_OF_SEVERAL_ASSETS},
}
_LAST_GOOD = re.compile(
    r"last.*(good|ok|insp|seen|check|work|test|known)|(prev|prior).*(insp|check)|lower|intervalstart"
)
_EARLIER_AGE = re.compile(
    r"entry|truncat|(age|hours|hrs|time).*(start|begin|install|fit)|(start|initial|prior).*(age|hours)"
    r"|^ts[no]|sincenew|^(start|from|begin|t0|agein|hoursin)$|first(obs|seen|record)"
)
_STATUS = re.compile(
    r"stat(us|ut|o)?$|estado|situac|^(is)?(active|valid)$|outcome|result|disposition"
)
_METER = re.compile(
    r"(?!.*(odo|lab|down|dur|man|work|rep|wait))(?=.*(hours|hrs|meter|stund|hor[ao]|heur))"
)
_USAGE = re.compile(
    r"(hours|hrs)(per|a)?(day|week|month|year|yr)|(daily|weekly|monthly|annual|yearly).*(hours|hrs)"
    r"|(operating|running|run)(hours|hrs|time)|shifts"
)
_MODEL = re.compile(
    r"((asset|equipment|machine|vehicle|ship|aircraft)?(model|class|variant)|platform|enditem"
    r"|(asset|equipment|machine|vehicle|ship|aircraft)type|type|modelo|modell|modele)(no|name)?"
)
_CLOCKS = ("meter_hours", "mtbf_hours", "energized_hours", "age_hours")
_ROWS_JUDGED = 20_000
_CURRENCY = re.compile(r"USD|EUR|GBP|CAD|AUD|CHF|NOK|SEK|DKK|JPY|CNY|INR|BRL|MXN|[$\u20ac\u00a3]")
_MOST_CODES = 60
_MOST_STATUSES = 1_000


@dataclass(frozen=True)
class _Unread:
    source: Source
    cells: pl.DataFrame
    rows: pl.DataFrame
    place: int
    codes: list[str]

    @property
    def header(self) -> str:
        return self.source.match.headers[self.place]

    @property
    def key(self) -> str:
        return tables.header_key(self.header)

    @property
    def text(self) -> pl.Series:
        return self.cells[str(self.place)]

    def is_settled(self, name: str) -> bool:
        """Whether the file or its block gives this table column, or says that there is none."""
        mapping = self.source.mapping
        return name in (*self.source.headers, *mapping.columns, *mapping.constants)

    def notice(self, kind: notices.NoticeKind, **values: object) -> Notice:
        return kind(file=self.source.label, header=self.header, **values)

    def leaving_out(self, kind: notices.NoticeKind, codes: list[str]) -> Iterator[Notice]:
        if codes:
            where = toml_value({self.header: leaving_out(codes)})
            yield self.notice(kind, values=", ".join(map(repr, codes[:4])), where=where)


class UnreadColumns:
    """Looks at a source's batches in turn. `explained` are the places that settings make use of."""

    def __init__(self, source: Source, explained: Collection[int]) -> None:
        self._source = source
        named = {tables.find_header(h, source.match.headers) for h in source.mapping.named_headers}
        # Another block may read the same sheet by other columns.
        named |= {
            place
            for other in (source.siblings if source.match.unused else ())
            if other.content_sha256 == source.content_sha256
            and (other.path, other.sheet) == (source.path, source.sheet)
            for place in other.match.positions.values()
        }
        self._codes: dict[int, dict[str, None]] = {
            place: {} for place in source.match.unused if place not in {*named, *explained}
        }
        self._found: dict[tuple[int, str], Notice] = {}

    def look_at(self, cells: pl.DataFrame, rows: pl.DataFrame) -> None:
        for place, seen in self._codes.items():
            if str(place) not in cells.columns:
                continue
            is_status = "stat" in self._source.match.headers[place].casefold()
            most = _MOST_STATUSES if is_status else _MOST_CODES
            if len(seen) <= most:
                seen.update(dict.fromkeys(distinct_cells(cells, place, most=most + 1)))
            column = _Unread(self._source, cells, rows, place, list(seen))
            for check in (_differing_rows, *_CHECKS.get(self._source.table, ())):
                self._found.update({(place, each.code): each for each in check(column)})

    def as_notices(self) -> list[Notice]:
        return list(self._found.values())


def _differing_rows(column: _Unread) -> Iterator[Notice]:
    for names, kind in _MUST_NOT_DIFFER.get(column.source.table, {}).items():
        if column.key in map(tables.fold, names) and len({*map(tables.code_key, column.codes)}) > 1:
            yield column.notice(kind)


def _few(column: _Unread) -> list[str]:
    """The column's values if they are few enough to be codes, rather than free text."""
    return column.codes if len(column.codes) <= _MOST_CODES or "stat" in column.key else []


def _cancelled_rows(column: _Unread) -> Iterator[Notice]:
    codes = void_codes(column.header, _few(column))
    yield from column.leaving_out(notices.reading.CANCELLED_ROWS_COUNT, codes)
    if is_void_when_filled(column.header, column.codes) and column.text.has_nulls():
        where = toml_value({column.header: {"blank": True}})
        yield column.notice(notices.reading.CANCELLED_ROWS_COUNT, values="a value", where=where)


def _unknown_statuses(column: _Unread) -> Iterator[Notice]:
    """A site's own codes may mean cancelled or not yet done, as X or WAPPR do."""
    codes = [code.strip() for code in column.codes]
    is_explained = any(_cancelled_rows(column)) or codes_meaning(NOT_DONE, codes)
    if _STATUS.search(column.key) and 1 < len(codes) <= 12 and not is_explained:
        unknown = [code for code in codes if not codes_meaning(DONE, [code])]
        yield from column.leaving_out(notices.reading.STATUS_NOT_READ, unknown)


def _further_amounts(column: _Unread) -> Iterator[Notice]:
    source, text = column.source, column.text.head(_ROWS_JUDGED)
    if source.mapping.periods or not column.codes:
        return
    if column.header in numbered_like(source.headers.get("niin", ""), [column.header]).values():
        if names_other_parts(column.text, column.cells[str(source.match.positions["niin"])]):
            yield column.notice(notices.reading.FURTHER_PARTS_NOT_READ)
    elif "quantity" in source.headers and holds_returns(column.header, text):
        yield column.notice(notices.reading.RETURNS_NOT_READ)
    elif (
        not column.is_settled("quantity")
        and holds_quantities(column.header, text)
        and column.header not in source.match.near_misses().values()
    ):
        yield column.notice(notices.reading.QUANTITY_NOT_READ)


def _meter(column: _Unread) -> Iterator[Notice]:
    if column.is_settled("meter_hours") or not _METER.match(column.key):
        return
    rows = column.rows.select("asset", "date").head(_ROWS_JUDGED)
    readings = rows.with_columns(hours=as_numbers(column.text.head(_ROWS_JUDGED)))
    in_order = readings.filter(pl.col("hours") > 0).sort("date", "hours")
    steps = in_order.select(pl.col("hours").diff().over("asset")).to_series().drop_nulls()
    if (steps > 0).sum() >= max(4, 9 * (steps < 0).sum()):
        yield column.notice(notices.reading.METER_NOT_READ)


def _other_clocks(column: _Unread) -> Iterator[Notice]:
    is_unit = re.search("unit|uom|^um$|meter|measur|counter|type|name|basis", column.key)
    if is_unit and column.source.headers.keys() & _CLOCKS:
        codes = [code.strip() for code in column.codes if tables.is_other_clock(code)]
        yield from column.leaving_out(notices.reading.OTHER_CLOCKS_COUNT, codes)


def _usage(column: _Unread) -> Iterator[Notice]:
    if _USAGE.search(column.key) and column.codes and not column.is_settled("duty_cycle"):
        yield column.notice(notices.reading.USAGE_NOT_READ)


def _models(column: _Unread) -> Iterator[Notice]:
    """In a parts list a model may be the part's own, unless one part is listed under two."""
    if column.is_settled("system") or len(column.codes) < 2 or not _MODEL.fullmatch(column.key):
        return
    if column.source.table == "parts":
        listed = column.rows.select("niin", model=column.text).drop_nulls().unique()
        if not listed["niin"].is_duplicated().any():
            return
    yield column.notice(notices.reading.MODELS_TAKEN_AS_ONE)


def _other_transactions(column: _Unread) -> Iterator[Notice]:
    source, codes = column.source, _few(column)
    kinds = transactions(column.header, codes)
    not_used = [*kinds.returns, *kinds.others, *codes_meaning(NOT_DONE, codes)]
    if not source.mapping.nets_reversals:
        yield from column.leaving_out(notices.reading.OTHER_TRANSACTIONS_COUNT, not_used)
    is_all_failures = source.mapping.constants.get("action") == "failure"
    if is_all_failures and (planned := codes_meaning(PLANNED_WORK, codes)):
        yield column.notice(notices.reading.WORK_TYPE_NOT_READ, value=planned[0])


def _unserviceable_stock(column: _Unread) -> Iterator[Notice]:
    if not any(_differing_rows(column)):
        codes = codes_meaning(UNSERVICEABLE, _few(column))
        yield from column.leaving_out(notices.reading.UNSERVICEABLE_STOCK_COUNTS, codes)


def _levels(column: _Unread) -> Iterator[Notice]:
    source = column.source
    if source.mapping.level == "" or indenture.is_multiplied(source) or len(column.codes) < 2:
        return
    written = column.text
    if column.place == indenture.level_place(source):
        is_like_levels = bool(indenture.levels_in([c for c in column.codes if not c.isalpha()]))
    elif (
        column.codes[0].strip(" .") not in ("0", "1", "01", "A", "L0", "L1") or written.has_nulls()
    ):
        return
    else:
        levels = indenture.levels_in(written.to_list())
        is_like_levels = indenture.changes_quantities(column.rows, levels) and bool(
            "block_id" not in source.headers or re.search("level|indent", column.key)
        )
    if is_like_levels and "parent_niin" not in source.headers:
        yield column.notice(notices.reading.LEVELS_NOT_READ)


def _price_basis(column: _Unread) -> Iterator[Notice]:
    source, codes = column.source, {code.strip().upper() for code in column.codes}
    if "unit_cost" not in source.headers:
        return
    if len(codes) > 1 and all(map(_CURRENCY.fullmatch, codes)):
        yield column.notice(notices.reading.SEVERAL_CURRENCIES)
    is_beside = column.place - 1 == source.match.positions["unit_cost"]
    is_lots = codes <= {"1", "10", "100", "1000"} and bool(codes & {"100", "1000"})
    if is_beside and is_lots and "unit_cost" not in source.mapping.units:
        yield column.notice(notices.reading.PRICE_UNIT_NOT_READ)


def _earlier_ages(column: _Unread) -> Iterator[Notice]:
    """A life that was watched from part-way, or whose failure was only found at an inspection."""
    if not any(re.search("[1-9]", code) for code in column.codes):
        return
    if _LAST_GOOD.search(column.key):
        if not column.is_settled("last_good_hours"):
            yield column.notice(notices.reading.LAST_GOOD_TIME_NOT_READ)
    elif not column.is_settled("entry_age_hours") and (
        _EARLIER_AGE.search(column.key) or _is_below_each_age(column)
    ):
        yield column.notice(notices.reading.ENTRY_AGE_NOT_READ)


def _is_below_each_age(column: _Unread) -> bool:
    if "age_hours" not in column.rows.columns or re.search("id$|no$|year|temp|cost", column.key):
        return False
    text, numbers = column.text, as_numbers(column.text)
    shares = (numbers / column.rows["age_hours"]).drop_nulls().drop_nans()
    if shares.len() < 3 or numbers.null_count() > text.null_count() or numbers.n_unique() < 3:
        return False
    return bool(shares.is_between(0, 1).all() and (shares > 0.2).sum() * 3 >= shares.len())


_CHECKS: dict[str, tuple[Callable[[_Unread], Iterator[Notice]], ...]] = {
    "parts": (_cancelled_rows, _levels, _price_basis, _models),
    "catalog": (_price_basis,),
    "stock": (_unserviceable_stock,),
    "events": (
        _cancelled_rows,
        _unknown_statuses,
        _other_transactions,
        _further_amounts,
        _meter,
        _other_clocks,
    ),
    "assets": (_usage, _models),
    "meters": (_other_clocks,),
    "failure_metrics": (_other_clocks,),
    "installations": (_cancelled_rows, _earlier_ages),
    "lifetimes": (_cancelled_rows, _earlier_ages, _other_clocks),
}
