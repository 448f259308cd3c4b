"""Deciding which number each spelling in a system's files counts under."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from sparewise.schemas import Fault, Notice, notices, tables

from .substitutes import Substitution, Successor, follow_chains

_KINDS = notices.loading


class Spelling(NamedTuple):
    """A part number as some files of one table spell it. `is_niin` holds for those files."""

    table_name: str
    is_niin: bool
    spelling: str


@dataclass(frozen=True)
class Matching:
    """`numbers` are the current ones. `spellings` has each number's own, before any substitute."""

    numbers: dict[Spelling, str]
    successors: dict[str, Successor]
    spellings: dict[str, set[str]]
    notices: list[Notice]
    faults: list[Fault]


def match(spellings: Iterable[Spelling], links: Sequence[tuple[bool, Substitution]]) -> Matching:
    """Match the spellings to the parts list, and then follow the substitutes.

    Each of `links` is a row of substitutes as typed, after whether its file has NIINs.
    """
    numbers = _standard_numbers(spellings)
    successors, faults = follow_chains(
        [
            replace(
                link,
                niin=numbers[Spelling("substitutes", is_niin, link.niin)],
                replaced_by=numbers[Spelling("substitutes", is_niin, link.replaced_by)],
            )
            for is_niin, link in links
        ]
    )
    catalogued = {number for each, number in numbers.items() if each.table_name == "catalog"}
    current = dict(numbers)
    for each, number in numbers.items():
        if (successor := successors.get(number)) and _follows(each, successor, catalogued):
            current[each] = successor.niin
    in_use = {each: n for each, n in numbers.items() if not tables.TABLES[each[0]].is_reference}
    superseded = sorted(
        {f"{n} as {current[each]}" for each, n in in_use.items() if n != current[each]}
    )
    noticed = [
        *_KINDS.SPELLINGS_MATCHED.naming(_merged_spellings(in_use)),
        *_KINDS.SPELLINGS_NOT_MATCHED.naming(_near_misses(current)),
        *_KINDS.NUMBERS_SUPERSEDED.naming(superseded),
    ]
    return Matching(current, successors, _spellings_of(numbers), noticed, faults)


def _standard_numbers(spellings: Iterable[Spelling]) -> dict[Spelling, str]:
    """Each table is matched to those before it, the parts list first, and never to itself."""
    groups: dict[tuple[str, bool], list[Spelling]] = defaultdict(list)
    for each in spellings:
        groups[each.table_name, each.is_niin].append(each)
    order = ["parts", "substitutes", *(t.name for t in tables.TABLES.values() if not t.is_snapshot)]
    order += sorted(tables.TABLES.keys() - set(order), reverse=True)
    known, numbers = tables.PartNumbers(), dict[Spelling, str]()
    for name in order:
        for is_niin in (True, False):
            unknown = []
            for each in groups[name, is_niin]:
                if not (number := known.find(each.spelling, is_niin=is_niin)):
                    number = tables.standard_form(each.spelling, is_niin=is_niin)
                    unknown.append(each)
                numbers[each] = number
            for each in unknown:
                known.add(each.spelling, numbers[each], is_niin=is_niin)
    return numbers


def _follows(each: Spelling, successor: Successor, catalogued: set[str]) -> bool:
    if each.table_name == "stock":
        return successor.is_stock_usable
    if each.table_name == "catalog":
        return successor.niin not in catalogued
    return each.table_name != "substitutes"


def _spellings_of(numbers: Mapping[Spelling, str]) -> dict[str, set[str]]:
    spelled: dict[str, set[str]] = defaultdict(set)
    for each, number in numbers.items():
        spelled[number].add(each.spelling)
    return spelled


def _merged_spellings(numbers: Mapping[Spelling, str]) -> list[str]:
    return sorted(
        " = ".join(sorted(forms if len(forms) > 1 else {*forms, number}))
        for number, forms in _spellings_of(numbers).items()
        if len(forms) > 1 or (forms != {number} and not tables.is_rewritten_plainly(*forms))
    )


def _near_misses(numbers: Mapping[Spelling, str]) -> list[str]:
    """Recorded numbers that differ from a listed one only in punctuation or leading zeros."""
    listed = {number for each, number in numbers.items() if each.table_name == "parts"}
    strangers = {
        number
        for each, number in numbers.items()
        if number not in listed and not tables.TABLES[each.table_name].is_snapshot
    }
    alike = {_outline(number): number for number in sorted(listed)} if strangers else {}
    return [f"{n} ({alike[_outline(n)]})" for n in sorted(strangers) if _outline(n) in alike]


def _outline(number: str) -> str:
    return re.sub(r"[\W_]", "", tables.standard_form(number, is_niin=True)).lstrip("0")
