"""Netting returns and reversals against the issues that they undo."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import polars as pl

from .row_filters import has_values
from .sources import Source
from .validation import Checked, faults_in

_SAME_JOB = ["system", "asset", "niin", "job_id", "action"]


@dataclass(frozen=True)
class Netting:
    """The quantity left on each row that netting touched. A reversal with any left is unmatched."""

    left: dict[int, int]

    def apply(self, checked: Checked, source: Source) -> Checked:
        """Leave only issues, with their net quantities, and report the unmatched reversals."""
        signed = _signed(checked, source)
        left = pl.col("row_number").replace_strict(
            self.left, default=pl.col("quantity").abs(), return_dtype=pl.Int64
        )
        rows = signed.with_columns(quantity=left)
        is_bad = pl.col("row_number").is_in(checked.faults["row_number"].implode())
        is_unmatched = pl.col("is_reversal") & (pl.col("quantity") > 0) & ~is_bad
        unmatched = faults_in(
            checked.cells.filter(rows.select(is_unmatched).to_series()),
            source,
            "quantity",
            "this reverses more than the file has issued, up to that date, for the same asset, "
            "part, job and action",
            "Export a period that includes the issue, or remove the row",
        )
        issues = rows.filter(~pl.col("is_reversal") & (pl.col("quantity") > 0))
        faults = pl.concat([checked.faults, unmatched])
        return Checked(checked.cells, issues.drop("is_reversal"), faults)


def with_signs_checked(checked: Checked, source: Source) -> Checked:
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


def net_reversals(source: Source, scan: Callable[[], Iterator[Checked]]) -> Netting:
    """Each reversal cancels the latest issues before it. Only the jobs concerned are in memory."""

    def good_rows() -> Iterator[pl.DataFrame]:
        for checked in scan():
            rows = _signed(checked, source).join(checked.faults, on="row_number", how="anti")
            yield rows.select("row_number", "date", "quantity", "is_reversal", *_SAME_JOB)

    reversed_jobs = [rows.filter("is_reversal").select(_SAME_JOB) for rows in good_rows()]
    if not any(jobs.height for jobs in reversed_jobs):
        return Netting({})
    jobs = pl.concat(reversed_jobs).unique()
    concerned = pl.concat(
        rows.join(jobs, on=_SAME_JOB, how="semi", nulls_equal=True) for rows in good_rows()
    )
    left: dict[int, int] = {}
    open_issues: dict[tuple[object, ...], list[int]] = {}
    in_order = concerned.sort("date", "is_reversal", "row_number")
    for row_number, _, quantity, is_reversal, *job in in_order.iter_rows():
        issues = open_issues.setdefault(tuple(job), [])
        left[row_number] = abs(quantity)
        if not is_reversal:
            issues.append(row_number)
        while is_reversal and left[row_number] and issues:
            cancelled = min(left[row_number], left[issues[-1]])
            left[row_number] -= cancelled
            left[issues[-1]] -= cancelled
            if not left[issues[-1]]:
                issues.pop()
    return Netting(left)
