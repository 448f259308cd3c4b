"""Finding a layout's fields among a file's headers, in full or as a report shortens them."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from ..tables import plain_letters

_SMALL_WORDS = {"of", "in", "the", "de", "del", "do", "da", "du", "des", "d", "en", "em", "la", "a"}
_FEWEST_LETTERS = 5


def fields_in(headers: Sequence[str], fields: Mapping[str, Sequence[str]]) -> dict[str, list[str]]:
    """The headers of each field that has any, the likeliest first."""
    spellings = [
        (field, rank, _words(spelling))
        for field, listed in fields.items()
        for rank, spelling in enumerate(listed)
    ]
    found: dict[str, list[tuple[int, str]]] = {}
    for header in headers:
        words = _words(header)
        same = [each for each in spellings if "".join(each[2]) == "".join(words)]
        fitting = same or [each for each in spellings if _shortens(words, each[2])]
        if words and len({field for field, _, _ in fitting}) == 1:
            field, rank, _ = fitting[0]
            found.setdefault(field, []).append((rank, header))
    return {
        field: [header for _, header in sorted(ranked, key=lambda each: each[0])]
        for field, ranked in found.items()
    }


@lru_cache(maxsize=10_000)
def _words(header: str) -> tuple[str, ...]:
    """Without accents, small words, a table's name before it (MSEG-MATNR) or brackets after."""
    header = re.sub(r"^[A-Z]{4,11}[-~.](?=[A-Z_]+$)|\s*\([^)]*\)", "", header[:200])
    header = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", header)
    words = re.findall(
        r"[^\W_]+", plain_letters(header.replace("\u00ba", "").replace("\u00b0", ""))
    )
    return tuple(word for word in words if word not in _SMALL_WORDS)


def _shortens(header: tuple[str, ...], spelling: tuple[str, ...]) -> bool:
    """Whether each word begins the spelling's, as "Bas. start date" does "Basic start date"."""
    return (
        len(header) == len(spelling) > 1
        and len("".join(header)) >= _FEWEST_LETTERS
        and all(full.startswith(short) for short, full in zip(header, spelling, strict=True))
    )
