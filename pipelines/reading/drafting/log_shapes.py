"""Drafting for logs that do not have one whole record on each line."""

import copy
import re
from collections.abc import Iterator

from sparewise.schemas import tables

from ..periods import as_years
from ..unread_log_columns import holds_returns, names_other_parts, numbered_like
from .drafts import Block
from .samples import Sample

_YEAR_HEADER = re.compile(r"(fiscal|calendar)?(year|yr)|fy|jahr|ano|annee|anno|jaar")
_MONTH_HEADER = re.compile(r"month|mth|period|monat|mes|mois|mese|maand")
# Below this share of blanks, lines without a part are more likely labour.
_GROUPED_SHARE = 0.6


def _key(header: str) -> str:
    return tables.fold(tables.plain_letters(header))


def year_header(sample: Sample) -> str | None:
    named = (header for header in sample.headers if _YEAR_HEADER.fullmatch(_key(header)))
    return next((header for header in named if as_years(sample[header]).count()), None)


def month_header(sample: Sample) -> str | None:
    """The header of a column of months alone, by number or by name."""
    months = {*tables.MONTHS, *map(str, range(1, 13))}
    for header in (header for header in sample.headers if _MONTH_HEADER.fullmatch(_key(header))):
        codes = {tables.code_key(tables.plain_letters(code)) for code in sample.codes(header)}
        if codes and codes <= {*months, ""}:
            return header
    return None


def with_groups_filled(block: Block, sample: Sample) -> Sample:
    """Guess `fill_down` for a report that names each part, asset or job only on its first line."""
    own = sample.headers[: sample.layout.width]
    blanks = {h: sample[h].str.strip_chars().fill_null("") == "" for h in own}
    headers: list[str] = []
    for name in ("niin", "asset", "job_id"):
        header = block.columns.get(name, "")
        if header not in blanks or not blanks[header].any() or blanks[header][0]:
            continue
        blank, heads = blanks[header], sample[header].filter(~blanks[header])
        alike = [
            h
            for h in block.columns.values()
            if h in blanks and blanks[h].equals(blank, check_names=False)
        ]
        if name == "job_id":
            is_grouped = block.columns["date"] in alike and block.columns["niin"] not in alike
        else:
            is_grouped = blank.sum() >= _GROUPED_SHARE * len(blank) and "quantity" in block.columns
        if is_grouped and len(heads) > 1 and heads.is_unique().all():
            headers += [h for h in alike if h != block.columns.get("quantity")]
    if block.columns.get("quantity") in blanks and block.columns["niin"] in headers:
        # Lines for labour have no quantity either.
        is_counted = sample.numbers(block.columns["quantity"]).fill_null(0) != 0
        headers = headers if is_counted.filter(blanks[block.columns["niin"]]).all() else []
    if not headers:
        return sample
    block.guess("fill_down", list(dict.fromkeys(headers)), "only each group's first line has it")
    return sample.with_filled(headers)


def further_blocks(log: Block, sample: Sample) -> Iterator[Block]:
    """A block for each further column of parts, such as "Part 2", and for one of returns."""
    part, quantity = log.columns["niin"], log.columns.get("quantity")
    quantities = numbered_like(quantity, sample.headers) if quantity else {}
    for number, header in numbered_like(part, sample.headers).items():
        if names_other_parts(sample[header], sample[part]):
            block = _copy_without(log, part, quantity)
            block.guess("columns.niin", header, "a further part on the same line")
            block.set("columns.quantity", quantities.get(number, ""))
            block.set(f"where.{header}", {"blank": False})
            if number not in quantities:
                block.settings.pop("issue_sign", None)
            yield block
    if not quantity or log.settings.keys() & {"issue_sign", "reversals"}:
        return
    for header in (h for h in sample.headers if h != quantity and holds_returns(h, sample[h])):
        block = _copy_without(log, quantity)
        read_as_returns(block, header)
        yield block


def read_as_returns(block: Block, header: str) -> None:
    block.guess("columns.quantity", header, "parts given back")
    block.set("issue_sign", "negative", "so that each of these numbers is a return")
    block.set(f"where.{header}", {"blank": False})


def _copy_without(log: Block, *headers: str | None) -> Block:
    """The log's block without its conditions on these headers. Its guesses are said once."""
    block = Block(copy.deepcopy(log.settings))
    block.settings.pop("guessed", None)
    for header in headers:
        block.settings.get("where", {}).pop(header, None)
    return block
