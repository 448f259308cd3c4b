"""Drafting blocks for demand by period, and for stock, prices and trees of no known layout."""

from collections.abc import Collection
from datetime import date

from ..findings import ASSUMED_IN_A_LOG
from ..location_tree import parent_codes
from ..periods import ANY_YEAR, periods_in, year_in
from .drafts import Block, Draft
from .guesses import Guesser
from .log_shapes import year_header
from .logs import matched_block
from .samples import Sample

_FEWEST_PERIODS = 3
_ATTRIBUTES = {"nomenclature", "unit_cost", "weight", "volume", "lead_time_days"}


def has_periods(sample: Sample) -> bool:
    periods = periods_in(sample.headers, ANY_YEAR)
    filled = (
        [p for p in periods[:12] if sample[sample.headers[p.place]].count()]
        if len(periods) >= _FEWEST_PERIODS
        else []
    )
    return len(periods) >= _FEWEST_PERIODS and all(
        sample.holds_numbers(sample.headers[period.place])
        or not sample.filled_share(sample.headers[period.place])
        for period in filled
    )


def demand_by_period(sample: Sample, guesser: Guesser, held: Collection[str]) -> Draft:
    """A log, and whichever of the period, parts and prices the folder's tables, `held`, lack."""
    periods = {sample.headers[period.place] for period in periods_in(sample.headers, ANY_YEAR)}
    named = matched_block(sample, "events").columns
    log = Block.of(sample, "events")
    log.guess("periods", True, "each column is what was used in a period; a blank is none")
    if len(periods_in(sample.headers)) < len(periods):
        _settle_year(log, sample)
        periods |= {*filter(None, [log.mapping.year_header])}
    for name in ("system", "asset", "niin"):
        if name in named:
            log.set(f"columns.{name}", named[name])
    if "niin" not in named:
        free = [h for h in sample.headers if h not in periods and h not in log.columns.values()]
        if not free:
            return Draft(sample)
        found = guesser.header_for("niin", sample, {*periods, *log.columns.values()})
        log.guess("columns.niin", *(found or (free[0], "the first column")))
    log.guess("constants.action", ASSUMED_IN_A_LOG["action"], "every part used counts")
    blocks, part = [log], log.columns["niin"]
    if "asset" not in log.columns:
        log.guess("constants.asset", ASSUMED_IN_A_LOG["asset"], "no column names the equipment")
    if "assets" not in held:
        observed = Block.of(sample, "assets")
        observed.set("periods", True, "observed from the first period to the last")
        if "year" in log.settings:
            observed.set("year", log.settings["year"])
        for name in log.columns.keys() & {"system", "asset"}:
            observed.set(f"columns.{name}", log.columns[name])
        if "asset" not in log.columns:
            observed.set("constants.asset", ASSUMED_IN_A_LOG["asset"])
        blocks.append(observed)
    counts = sample.counts(part)
    is_list = "parts" not in held and all(rows == 1 for code, rows in counts.items() if code)
    # A glob would add next month's copy of the list to this one.
    items = matched_block(sample, "parts" if is_list and len(sample.findings) == 1 else "catalog")
    items.set("columns.niin", part)
    if items.table == "parts":
        items.columns.pop("quantity", None)
        items.set("file", sample.findings[0].path.name)
        items.set("constants.quantity", 1, "its demand is the site's, however many are installed")
    guesser.fill(items, sample, "unit_cost")
    if "" in counts:
        items.set(f"where.{part}", {"blank": False}, "rows with no part")
    if items.table == "parts" or items.columns.keys() & _ATTRIBUTES:
        blocks.append(items)
    return Draft(sample, blocks, "demand by period", is_known="niin" in named)


def _settle_year(log: Block, sample: Sample) -> None:
    """For months that do not say their year, unless the name of each sheet or file does."""
    names = [(each.place[1], each.path.name) for each in sample.findings]
    if header := year_header(sample):
        log.set("year", header)
    elif not all(year_in(*each) for each in names):
        titles = (cell for row in sample.layout.titles for cell in row)
        log.guess("year", year_in(*titles) or date.today().year - 1, "the months do not say it")


def guessed_stock(sample: Sample, guesser: Guesser) -> Block | None:
    block = matched_block(sample, "stock")
    # In a file of unknown purpose, a bare quantity is not stock.
    if "on_hand" in block.columns:
        del block.columns["on_hand"]
    guesser.fill(block, sample, "niin", "on_hand")
    return block if {"niin", "on_hand"} <= block.columns.keys() else None


def guessed_catalog(sample: Sample, guesser: Guesser) -> Block | None:
    block = matched_block(sample, "catalog")
    guesser.fill(block, sample, "niin", "unit_cost")
    return block if {"niin", "unit_cost"} <= block.columns.keys() else None


def attributes_beside(log: Block, sample: Sample, guesser: Guesser) -> Block | None:
    """The names and unit prices that a log or a stock list gives for its parts."""
    block = matched_block(sample, "catalog")
    guesser.fill(block, sample, "unit_cost")
    guessed = block.remarks.get("columns.unit_cost")
    price = block.columns.get("unit_cost", "").casefold()
    # In a log, Cost is that of the job and Description that of the work.
    is_own = {
        "unit_cost": any(
            word in price for word in ("unit", "pric", "prec", "preis", "prix", "each")
        )
    }
    is_own["nomenclature"] = block.columns.get("nomenclature", "").casefold() not in (
        "description",
        "name",
    )
    kept = {
        name: header
        for name, header in block.columns.items()
        if name in _ATTRIBUTES and (log.table == "stock" or is_own.get(name, True))
    }
    if not kept or log.columns["niin"] not in sample.headers:
        return None
    unread = dict.fromkeys(block.columns.keys() - kept.keys() - {"niin"}, "")
    block = Block.of(sample, "catalog")
    block.set("columns", {"niin": log.columns["niin"], **kept, **dict(sorted(unread.items()))})
    if guessed and "unit_cost" in kept:
        block.guess("columns.unit_cost", kept["unit_cost"], guessed)
    if "" in sample.counts(log.columns["niin"]):
        block.set(f"where.{log.columns['niin']}", {"blank": False}, "rows with no part")
    return block


def guessed_tree(sample: Sample, guesser: Guesser) -> Block | None:
    """A list of codes, most of which begin with another."""
    for header in sample.headers[:3]:
        codes = sample[header]
        if len(codes) < 3 or codes.has_nulls() or not codes.is_unique().all():
            continue
        if not sample.holds_numbers(header) and parent_codes(codes).count() >= 0.6 * len(codes):
            block = Block.of(sample, "rbd")
            block.set("columns.block_id", header)
            block.guess("tree", True, "each code is part of the code that it begins with")
            if name := guesser.header_for("nomenclature", sample, [header]):
                block.set("columns.name", name[0])
            return block
    return None
