"""Drafting the block of a log: its columns, and which of its rows are parts that failed."""

import fnmatch
import glob
import re
from collections.abc import Collection, Iterable

from sparewise.schemas import MAX_SHIPS, layouts, tables

from ..codes import (
    CORRECTIVE_WORK,
    PLANNED_WORK,
    codes_meaning,
    is_void_when_filled,
    leaving_out,
    transactions,
    void_codes,
)
from ..date_columns import holds_months
from ..findings import ASSUMED_IN_A_LOG, NO_MAPPING
from ..unread_log_columns import holds_quantities, holds_returns
from .drafts import Block
from .guesses import Guesser, is_not_use
from .log_shapes import month_header, read_as_returns, with_groups_filled, year_header
from .samples import Sample

_EVENTS = tables.TABLES["events"]
_NO_ASSET = "UNASSIGNED"
_LEDGER_ROWS = 5


def matched_block(sample: Sample, table: str) -> Block:
    """A block with the columns that their headers name."""
    block = Block.of(sample, table)
    match = tables.match_headers(sample.headers, tables.TABLES[table], NO_MAPPING, loose=True)
    for name, place in match.positions.items():
        rivals = [sample.headers[each] for each in match.rivals.get(name, ())]
        if rivals and name not in ("name", "nomenclature") and sample.headers[place] != name:
            block.guess(f"columns.{name}", sample.headers[place], f"or {rivals[0]!r}")
        else:
            block.set(f"columns.{name}", sample.headers[place])
    return block


def guessed_log(sample: Sample, guesser: Guesser) -> Block | None:
    """A log of no known layout, or None if no column holds parts or none holds dates."""
    block = matched_block(sample, "events")
    named = block.columns.get("date")
    others = [header for header in sample.headers if header not in block.columns.values()]
    if named != "date":
        best = sample.best_date([*filter(None, [named]), *others])
        # A job may be closed months after the failure that opened it.
        is_late = bool(named and re.search("clos|complet", named.casefold()))
        if best and best != named and (not named or is_late or sample.filled_share(named) < 1):
            block.guess("columns.date", best, "the fullest column of dates, nearest the failure")
    monthly = [block.columns["date"]] if "date" in block.columns else others
    if months := next((h for h in monthly if holds_months(h, sample.spread(h))), None):
        block.set("columns.date", months)
        block.set("date_format.date", "month")
    if "date" not in block.columns and (month := month_header(sample)) and year_header(sample):
        block.guess("columns.date", month, "the month, with its year beside it")
        block.set("year", year_header(sample))
    _pass_over_line_numbers(block, sample, guesser)
    guesser.fill(block, sample, "niin", "asset", "quantity")
    if not {"niin", "date"} <= block.columns.keys():
        return None
    _choose_work_type(block, sample, guesser)
    guesser.fill(block, sample, "job_id")
    _guess_quantity(block, sample)
    if (header := transaction_header(sample)) and "quantity" in block.columns:
        kinds = transactions(header, sample.codes(header))
        movements = layouts.Movements(
            field=header,
            issues=kinds.issues,
            reversals=kinds.returns,
            not_use=[glob.escape(tables.code_key(code)) for code in kinds.others],
        )
        if block.columns.get("action") == header:
            del block.columns["action"]
        settle_movements(block, sample, header, movements)
    if "system" in block.columns and "" in sample.counts(block.columns["system"]):
        block.guess("columns.system", "", "it has blanks, so all rows are one system")
    return block


def transaction_header(sample: Sample) -> str | None:
    """The header of a column that tells a storeroom's issues from its other transactions."""
    for header in sample.headers:
        kinds = transactions(header, sample.codes(header))
        if kinds.issues and (kinds.returns or kinds.others):
            return header
    return None


def _pass_over_line_numbers(block: Block, sample: Sample, guesser: Guesser) -> None:
    """A column headed Item may only number the lines, while another names the part."""
    header = block.columns.get("niin", "")
    if not tables.fold(header).startswith("item"):
        return
    cells = sample[header].drop_nulls().str.strip_chars()
    is_count = cells.str.contains("^[0-9]+$").all() and (
        cells.is_unique().all() or cells.str.contains("^0*[0-9]{1,3}$").all()
    )
    if is_count and (other := guesser.header_for("niin", sample, block.columns.values())):
        block.guess("columns.niin", other[0], f"{header!r} seems to number the lines")


def _guess_quantity(block: Block, sample: Sample) -> None:
    """Where no header says quantity, the cells may. Without it every line would count as one."""
    for header in (header for header in sample.headers if header not in block.columns.values()):
        if "quantity" in block.columns:
            return
        if holds_returns(header, sample[header]):
            read_as_returns(block, header)
        elif not is_not_use(header) and holds_quantities(header, sample[header]):
            block.guess("columns.quantity", header, "its numbers look like quantities")


def _choose_work_type(block: Block, sample: Sample, guesser: Guesser) -> None:
    """A column headed Action may say "Replace", while another says why."""

    def understood(header: str) -> float:
        codes = sample.codes(header)
        known = {*codes_meaning(PLANNED_WORK, codes), *codes_meaning(CORRECTIVE_WORK, codes)}
        known |= {code for code in codes if _action_of(code)}
        return sum(codes[code] for code in known) / sum(codes.values()) if codes else 0.0

    named = block.columns.get("action")
    if named and (sample.cells.is_empty() or understood(named) >= 0.5):
        return
    free = [header for header in sample.headers if header not in block.columns.values()]
    # "Failed" under Result or "Installed" under Status is no work type.
    typed = [h for h in free if codes_meaning(PLANNED_WORK, sample.codes(h)) or "type" in h.lower()]
    best = max(typed, key=understood, default=None)
    if best and understood(best) >= 0.3:
        block.guess("columns.action", best, "its codes are kinds of work")
    else:
        guesser.fill(block, sample, "action")


def _action_of(code: str) -> str | None:
    try:
        action = tables.parse_cell(code, _EVENTS["action"], tables.Style())
    except tables.BadValueError:
        return None
    return action if isinstance(action, str) else None


def finish_log(block: Block, sample: Sample, assets: Collection[str]) -> None:
    """Settle what its rows mean. Where the file does not say, they count as failures.

    `assets` are those that the folder lists. If there is just one, a log need not name it.
    """
    sample = with_groups_filled(block, sample)
    _settle_assets(block, sample, assets)
    _settle_work_types(block, sample)
    _leave_out_void_rows(block, sample)
    quantity = block.columns.get("quantity")
    if quantity and not block.settings.get("periods"):
        _settle_quantities(block, sample, quantity)


def _settle_assets(block: Block, sample: Sample, assets: Collection[str]) -> None:
    header = block.columns.get("asset")
    site, has_register = next(iter(assets)) if len(assets) == 1 else None, bool(assets)
    why = None
    if header and sample.filled_share(header) < 0.5:
        why = f"{header!r} is mostly blank"
    elif header and len(sample.counts(header)) > MAX_SHIPS and not has_register:
        why = f"{header!r} has more values than a list can have assets"
    if why:
        del block.columns["asset"]
        block.guess("constants.asset", site or ASSUMED_IN_A_LOG["asset"], why)
    elif header and "" in sample.counts(header) and _lines_lack(header, block, sample):
        block.guess("values.asset", {"": _NO_ASSET}, "lines with no equipment count as one more")
    elif not header and site:
        block.set("constants.asset", site, "the only asset in the folder")
    elif not header:
        block.guess("constants.asset", ASSUMED_IN_A_LOG["asset"], "no column names the equipment")


def _lines_lack(header: str, block: Block, sample: Sample) -> bool:
    """Whether a column's blanks are on lines with a part, and not just on totals and footers."""
    cells = sample[header].filter(sample[block.columns["niin"]].is_not_null())
    return any(cell is None or tables.is_blank_marker(cell) for cell in cells.unique())


def _settle_work_types(block: Block, sample: Sample) -> None:
    header = block.columns.get("action")
    codes = sample.codes(header) if header else {}
    if header and sample.cells.is_empty():
        return
    if not codes:
        block.columns.pop("action", None)
        block.guess("constants.action", ASSUMED_IN_A_LOG["action"], "every part used counts")
        return
    if all(map(_action_of, codes)):
        return
    planned = codes_meaning(PLANNED_WORK, codes)
    # "Removed" in a foreign log is most often a failure, so only plain words are taken as planned.
    meanings = {code: "preventive" if code in planned else "failure" for code in codes if code}
    meanings |= {code: code.lower() for code in codes if code.lower() in _EVENTS["action"].choices}
    remark = 'codes that may be a site\'s own count as failures; set planned work to "preventive"'
    block.guess("values.action", meanings | {tables.ANY_OTHER: "failure"}, remark)


def _leave_out_void_rows(block: Block, sample: Sample) -> None:
    used = {*block.columns.values(), *block.settings.get("where", {})}
    for header in (header for header in sample.headers if header not in used):
        is_status = "stat" in header.casefold() and sample[header].n_unique() < 500
        codes = sample.counts(header) if is_status else sample.codes(header)
        if void := void_codes(header, codes):
            block.guess(f"where.{header}", leaving_out(void), "cancelled or deleted")
        elif is_void_when_filled(header, {*filter(None, sample.spread(header))}) and (
            sample[header].has_nulls()
        ):
            block.guess(f"where.{header}", {"blank": True}, "only cancelled rows have one")


def _settle_quantities(block: Block, sample: Sample, header: str) -> None:
    numbers = sample.numbers(header)
    is_netted = bool(block.settings.keys() & {"issue_sign", "reversals"})
    condition = dict(block.settings.get("where", {}).get(header, {}))
    if not is_netted and len(outs := -numbers.filter(numbers < 0)):
        ins = numbers.filter(numbers > 0)
        # Receipts taken for returns would cancel the issues, and they about balance them.
        is_ledger = len(outs) >= _LEDGER_ROWS and ins.sum() / 2 < outs.sum() < 4 * ins.sum()
        is_ledger |= len(outs) > len(ins) and ins.sum() > outs.sum()
        sign = "negative" if is_ledger or 2 * len(outs) > numbers.count() else "positive"
        if is_ledger:
            block.set("issue_sign", sign)
            condition["sign"] = sign
        else:
            block.guess("issue_sign", sign, "most rows have this sign; the others count as returns")
    if zeros := sample[header].filter(numbers == 0).unique().sort().to_list():
        condition["not"] = list(dict.fromkeys(["0", *map(tables.trim, zeros)]))
    # In a ledger with a column each for in and out, a blank is a receipt and not one unit.
    inward = (sample[other] for other in sample.headers if other != header and is_not_use(other))
    is_blank = sample[header].is_null()
    if any(each.has_nulls() and each.filter(is_blank).count() for each in inward):
        condition["blank"] = False
    if "sign" in condition:
        block.guess(f"where.{header}", condition, "the rest are too many for returns, so receipts")
    elif condition:
        block.set(f"where.{header}", condition, "nothing was used")


def settle_movements(
    block: Block, sample: Sample, header: str, movements: layouts.Movements
) -> None:
    """Keep the transactions that are use. A code of the site's own counts if it takes stock out."""
    numbers, codes = sample.numbers(block.columns["quantity"]), sample[header].str.strip_chars()

    def negative_share(among: Iterable[str]) -> float:
        keys = set(map(tables.code_key, among))
        chosen = [code for code in codes.drop_nulls().unique() if tables.code_key(code) in keys]
        quantities = numbers.filter(codes.is_in(chosen)).drop_nulls()
        return len(quantities.filter(quantities < 0)) / len(quantities) if len(quantities) else 0.0

    standard = [*movements.issues, *movements.reversals]
    unknown = [
        code
        for code in sample.counts(header)
        if code
        # A header repeated on each page has no quantity.
        and numbers.filter(codes == code).count()
        and tables.code_key(code) not in map(tables.code_key, standard)
        and not any(fnmatch.fnmatchcase(tables.code_key(code), each) for each in movements.not_use)
    ]
    has_issues = not {*map(tables.code_key, sample.counts(header))}.isdisjoint(
        map(tables.code_key, movements.issues)
    )
    is_signed = negative_share(movements.issues) > 0.5 if has_issues else (numbers < 0).any()
    issues = [code for code in unknown if not is_signed or negative_share([code]) > 0.6]
    # SAP numbers a reversal one above its movement.
    undone = [
        c
        for c in unknown
        if c[-1] == "2" and c[:-1] + "1" in issues and (not is_signed or c not in issues)
    ]
    kept = list(dict.fromkeys([*standard, *issues, *undone]))
    if unknown:
        remark = (
            f"the meaning of {', '.join(unknown)} is not known; those that take stock out count"
        )
        block.guess(f"where.{header}", kept, remark)
    else:
        block.set(f"where.{header}", kept, "issues and their reversals")
    if is_signed:
        block.set("issue_sign", "negative")
    elif movements.reversals or undone:
        block.set(f"reversals.{header}", [*movements.reversals, *undone])
