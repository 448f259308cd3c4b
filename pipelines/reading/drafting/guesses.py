"""Guessing which header holds a column, from the words in it and the cells under it."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from sparewise.schemas import tables

from ..lookups import code_keys
from .drafts import Block
from .samples import Sample

# A header with one of these words is about a thing, and does not identify it.
_ABOUT = re.compile(
    r"cost|price|qty|quantity|type|group|class|categor|status|date|count$|hours?$|^age$|total"
    r"|serial|make|manufactur|vendor|supplier|measure|^line$|location|rate$|mode$|model"
)
_IDENTIFIES = re.compile(r"^(no|nr|num|number|code|id|codigo|nummer|ref)$")
_DESCRIBES = re.compile(r"^(desc|text|name|nom|bezeich)")
_NOT_A_UNIT_PRICE = re.compile(r"total|labou?r|ext|line|centre|center|code|downtime")
_NOT_USE = re.compile(
    r"\bin$|receiv|receipt|recv|return|ordered|on (order|hand)|stock|balance|entradas?$|zugang"
)
_NUMBERS = ("quantity", "unit_cost", "on_hand")
_KEYS_COMPARED = 20_000


@dataclass
class Guesser:
    """`words` suggest each column. `known` has the NIINs and assets of the other files."""

    words: Mapping[str, Sequence[str]]
    known: dict[str, set[str]] = field(default_factory=dict)

    def header_for(
        self, name: str, sample: Sample, taken: Collection[str]
    ) -> tuple[str, str] | None:
        """The likeliest header for a column, with the reason."""
        free = [header for header in sample.headers if header not in taken]
        if known := self.known.get(name):
            shares = {
                h: share_in(keys_of(sample, h), known) for h in free if _may_be_key(sample, h)
            }
            if shares and max(shares.values()) >= 0.5:
                return max(shares, key=shares.__getitem__), "its values are those of another file"
        ranked = [(rank, header) for header in free if (rank := self._rank(name, header))]
        for _, header in sorted(ranked, key=lambda each: each[0]):
            if _has_fitting_cells(name, sample, header):
                return header, "from its header and cells"
        return None

    def fill(self, block: Block, sample: Sample, *names: str) -> None:
        """Guess each of these columns that the block lacks, where there is a likely header."""
        for name in names:
            found = name not in block.columns and self.header_for(
                name, sample, block.columns.values()
            )
            if found:
                block.guess(f"columns.{name}", *found)

    def _rank(self, name: str, header: str) -> tuple[int, int, int] | None:
        words = header_words(header)
        text = f" {' '.join(words)} "
        listed = enumerate(self.words.get(name, ()))
        place, word = next(((n, w) for n, w in listed if f" {w} " in text), (None, ""))
        others = [each for each in words if each not in word.split()]
        if place is None or (name == "unit_cost" and any(map(_NOT_A_UNIT_PRICE.search, others))):
            return None
        if name == "quantity" and is_not_use(header):
            return None
        if name in _NUMBERS:
            is_other = re.search(
                r"cost|price|value|hours|min|max|code|no$|number", " ".join(others)
            )
            return None if is_other and name != "unit_cost" else (0, place, len(others))
        if any(map(_ABOUT.search, others)):
            return None
        is_text = name != "nomenclature" and any(map(_DESCRIBES.match, others))
        return is_text, place, len(others) - 2 * any(map(_IDENTIFIES.match, others))


def is_not_use(header: str) -> bool:
    """Whether a quantity's header says that it counts what came in or is held, as "Qty In" does."""
    return bool(_NOT_USE.search(" ".join(header_words(header))))


def header_words(header: str) -> list[str]:
    """The words of "PartNo", "part_no", "PMType" or "ITEMQTY", in lower case."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", header[:200])
    spaced = re.sub(r"(?<=[A-Z]{2})(?=(QTY|NUM|CODE|COST)\b)|(?<=\bQTY)(?=[A-Z])", " ", spaced)
    return re.findall(r"[^\W_]+", tables.plain_letters(spaced))


def _has_fitting_cells(name: str, sample: Sample, header: str) -> bool:
    if name in _NUMBERS:
        return sample.holds_numbers(header)
    values = {cell.strip().upper() for cell in sample.spread(header) if cell}
    is_flag = values <= {"0", "1", "Y", "N", "YES", "NO", "TRUE", "FALSE", "X"}
    if name == "job_id" and len(values) < 0.1 * len(sample.spread(header)):
        return False
    # A reference is a part's only if it recurs. Otherwise it is a document's.
    if name == "niin" and "reference" in header_words(header):
        return len(values) < 0.7 * len(sample.spread(header))
    is_price = all(re.fullmatch(r"[0-9.,]+[.,][0-9]{2}", value) for value in values)
    is_unit = name == "asset" and bool(
        values & {"EA", "EACH", "PC", "PCS", "UN"} or (is_price and "unit" in header_words(header))
    )
    return not (is_flag or is_unit or sample.holds_dates(header))


def _may_be_key(sample: Sample, header: str) -> bool:
    """Counts and codes such as 1, 2, 3 agree with any other file's by chance."""
    values = [cell for cell in sample.spread(header) if cell]
    return any(len(cell.strip()) > 2 or not cell.strip().isdigit() for cell in values) and (
        not sample.holds_dates(header)
    )


def keys_of(sample: Sample, header: str, most: int | None = _KEYS_COMPARED) -> set[str]:
    cells = sample[header] if most is None else sample[header].head(most)
    return set(code_keys(cells.unique()).drop_nulls())


def share_in(keys: set[str], others: set[str]) -> float:
    return len(keys & others) / len(keys) if keys else 0.0


def shared_key(log: Sample, other: Sample, taken: Collection[str]) -> tuple[str, str] | None:
    """The headers under which the other file has one row for most of a log's values.

    Headers that differ must be borne out by more values.
    """
    best: tuple[tuple[bool, float], str, str] | None = None
    for theirs in other.headers:
        filled = other[theirs].drop_nulls()
        if filled.is_empty() or filled.n_unique() < 0.95 * len(filled) or other.holds_dates(theirs):
            continue
        their_keys = keys_of(other, theirs, None)
        for ours in (header for header in log.headers if header not in taken):
            is_alike = tables.fold(ours) == tables.fold(theirs)
            keys = keys_of(log, ours, 2_000) if is_alike or _may_be_key(log, ours) else set()
            share = share_in(keys, their_keys)
            is_key = share > 0.2 if is_alike else share >= 0.5 and len(keys & their_keys) >= 3
            if is_key and (best is None or (is_alike, share) > best[0]):
                best = (is_alike, share), ours, theirs
    return best[1:] if best else None
