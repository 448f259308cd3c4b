"""Telling returns and reversals from issues. The store nets them, since they may be files apart."""

import polars as pl

from .row_filters import has_values
from .sources import Source
from .validation import Checked, faults_in


def with_returns_negative(checked: Checked, source: Source) -> Checked:
    """Issues get a positive quantity and returns a negative one. Rows of no units are dropped."""
    checked, units = _with_signs_checked(checked, source), pl.col("quantity").abs()
    rows = _signed(checked, source).filter(units > 0)
    rows = rows.with_columns(quantity=pl.when("is_reversal").then(-units).otherwise(units))
    return Checked(checked.cells, rows.drop("is_reversal"), checked.faults)


def _with_signs_checked(checked: Checked, source: Source) -> Checked:
    """Report the rows whose sign is missing, or contradicts their being an issue."""
    mapping, cells = source.mapping, checked.cells
    if "quantity" not in source.headers:
        return checked
    has_digits = cells[str(source.match.positions["quantity"])].str.contains("[0-9]")
    is_sound = ~cells["row_number"].is_in(checked.faults["row_number"].implode())
    faults = [checked.faults]
    if mapping.reversals:
        sign, rows = mapping.issue_sign or "positive", _signed(checked, source)
        opposed = (rows["quantity"] < 0) != (sign == "negative")
        odd = cells.filter(opposed & has_digits & is_sound & ~rows["is_reversal"])
        reason = f"issues are {sign} in this file, and the row is not marked as a reversal"
        remedy = "Correct it, or set issue_sign in the file's [[source]] block"
        faults.append(faults_in(odd, source, "quantity", reason, remedy))
    else:
        reason = "a blank quantity does not say whether this is an issue or a reversal"
        blank = cells.filter(~has_digits.fill_null(False) & is_sound)
        faults.append(faults_in(blank, source, "quantity", reason, "Fill it in"))
    return Checked(cells, checked.rows, pl.concat(faults))


def _signed(checked: Checked, source: Source) -> pl.DataFrame:
    mapping, quantity = source.mapping, checked.rows["quantity"]
    is_reversal = pl.repeat(False, len(quantity), eager=True)
    if mapping.issue_sign:
        is_reversal = quantity > 0 if mapping.issue_sign == "negative" else quantity < 0
    if mapping.reversals:
        is_reversal = has_values(checked.cells, source, mapping.reversals)
    return checked.rows.with_columns(is_reversal=is_reversal)
