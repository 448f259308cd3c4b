"""What must hold between the cells of a row, and the pandera schema of each table."""

from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

import polars as pl
from polars import col

from .columns import Column, Table
from .definitions import TABLES

if TYPE_CHECKING:
    import pandera.polars as pa


@dataclass(frozen=True)
class Rule:
    """A row for which `broken` is true is at fault in `column`."""

    column: str
    broken: pl.Expr
    reason: str
    remedy: str


def _not_before(later: str, earlier: str) -> Rule:
    reason = f"{later} is before {earlier}"
    return Rule(later, col(later) < col(earlier), reason, "Correct one of the two dates")


def _not_above(smaller: str, larger: str) -> Rule:
    reason = f"{smaller} is above {larger}"
    return Rule(smaller, col(smaller) > col(larger), reason, "Correct one of the two")


_CRITICAL, _OTHER = col("critical_failures"), col("noncritical_failures")
_TOTAL = col("total_failures")
_COUNTED = pl.max_horizontal(_TOTAL, _CRITICAL + _OTHER, _CRITICAL, _OTHER)
# The third character is the lowest level that may remove and replace the item: the crew, the
# organisation, or a class of ship. Source code XA says to order the next higher assembly.
_SMR = col("smr_code").str.replace_all(r"[\s-]", "")
_CREW_LEVELS, _SHOP_LEVELS = "CO23456", "FGHKLDZ"
_IS_CREWS_BY_SMR = (
    pl.when(_SMR.str.starts_with("XA"))
    .then(False)
    .when(_SMR.str.contains(f"^[AKMPX][A-Z][{_CREW_LEVELS}{_SHOP_LEVELS}][A-Z0-9]{{0,3}}$"))
    .then(_SMR.str.contains(f"^..[{_CREW_LEVELS}]"))
)

RULES: dict[str, tuple[Rule, ...]] = {
    "parts": (
        _not_above("min_spares", "max_spares"),
        _not_before("fitted_to", "fitted_from"),
        Rule(
            "smr_code",
            col("parent_niin").is_not_null()
            & _SMR.is_not_null()
            & col("crew_replaceable").is_null(),
            "this is no SMR code, so it does not say who can change the part",
            "Write a code such as PAOZZ, or give crew_replaceable",
        ),
    ),
    "rbd": (_not_above("required", "installed"),),
    "failure_metrics": (
        _not_before("end_date", "start_date"),
        Rule(
            "total_failures",
            (_CRITICAL + _OTHER)
            .ne(_TOTAL)
            .fill_null(pl.max_horizontal(_CRITICAL, _OTHER) > _TOTAL),
            "the critical and non-critical failures do not add up to the total",
            "Correct one of the counts",
        ),
        Rule(
            "energized_hours",
            (col("energized_hours") == 0) & (_COUNTED > 0),
            "there are failures in zero energized hours",
            "Give the hours in which they occurred",
        ),
        Rule(
            "energized_hours",
            col("mtbf_hours").is_null() & (col("energized_hours").is_null() | _COUNTED.is_null()),
            "the row has neither hours with a count of failures nor an MTBF",
            "Give energized_hours and a count (0 if none failed), or mtbf_hours",
        ),
    ),
    "assets": (_not_before("observed_to", "observed_from"),),
    "installations": (
        _not_before("removed_on", "installed_on"),
        _not_before("failed_on", "installed_on"),
        Rule(
            "failed",
            ~col("failed") & col("failed_on").is_not_null(),
            "failed is false, yet failed_on has a date",
            "Correct one of the two",
        ),
        Rule(
            "failed",
            col("failed") & col("failed_on").is_null() & col("removed_on").is_null(),
            "the part failed, but neither failed_on nor removed_on says when",
            "Give one of the two dates",
        ),
    ),
    "lifetimes": (
        _not_above("entry_age_hours", "age_hours"),
        _not_above("last_good_hours", "age_hours"),
    ),
}

_FAILURES = {
    "failure_metrics": _COUNTED,
    "events": pl.when(col("action") == "failure").then(col("quantity").abs().fill_null(1)),
    "installations": (col("failed") | col("failed_on").is_not_null()).cast(pl.Int64),
    "lifetimes": pl.when("failed").then(col("count").fill_null(1)),
}


def count_failures(rows: pl.DataFrame, table: Table) -> int:
    """The failures that typed rows record, as far as their cells could be read."""
    if table.name not in _FAILURES or rows.is_empty():
        return 0
    return int(rows.select(_FAILURES[table.name].cast(pl.Float64).sum()).item())


def may_be_blank(column: Column) -> bool:
    return not column.required or column.name == "parent_id"


def complete(rows: pl.DataFrame, table: Table) -> pl.DataFrame:
    """Fill in the defaults, and what follows from the other cells."""
    filled = [
        col(c.name).fill_null(c.default)
        for c in table.columns
        if c.default is not None and rows[c.name].has_nulls()
    ]
    if table.name == "parts":
        filled.append(col("crew_replaceable").fill_null(_IS_CREWS_BY_SMR))
    if table.name == "installations":
        filled.append(col("failed").fill_null(col("failed_on").is_not_null()))
        # An end given only as a day must not fall before an install timed within that day.
        install_day = col("installed_on").dt.truncate("1d")
        filled += [
            pl.when(col(end) == install_day).then("installed_on").otherwise(end).alias(end)
            for end in ("removed_on", "failed_on")
        ]
    return rows.with_columns(filled)


@cache
def schema(table_name: str) -> "pa.DataFrameSchema":
    """The pandera schema that every stored row has passed."""
    import pandera.polars as pa

    def holds(rule: Rule) -> pa.Check:
        kept = ~rule.broken.fill_null(False)
        return pa.Check(lambda data: data.lazyframe.select(kept), error=rule.reason)

    def checks(column: Column) -> list[pa.Check]:
        if column.is_number:
            return [pa.Check.in_range(0, column.maximum, include_min=not column.positive)]
        return [pa.Check.isin(list(column.choices))] if column.choices else []

    columns = {
        column.name: pa.Column(
            column.dtype,
            checks(column),
            nullable=may_be_blank(column) and column.default is None and column.name != "failed",
            description=column.description,
        )
        for column in TABLES[table_name].columns
    }
    rules = [holds(rule) for rule in RULES.get(table_name, ())]
    return pa.DataFrameSchema(columns, checks=rules, name=table_name)
