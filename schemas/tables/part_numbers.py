"""Part numbers: which are NIINs, and when two spellings are one part."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

from ..errors import InputError
from .text import BadValueError, parse_part_number, trim

_NIIN_HEADER = re.compile(
    r"niin|(?<![a-z])nsns?(?![a-z])|nat(ional|o).?(item.?id|stock)", re.IGNORECASE
)
# A part number of 13 characters is no NSN: without its first four, 6205-2RS1-C3GJN is also a 6206.
_NSN = r"[0-9]{4}[- ]?((?:[0-9]{2}|[A-Z]{2})[- ]?[0-9A-Z]{3}[- ]?[0-9A-Z]{4})"
# The Navy puts a cognizance symbol and a material control code before it, and a SMIC after it.
_PREFIX, _SUFFIX = r"(?:(?:NSN:?|[0-9][A-Z][-, ]*[A-Z]?)[-, ]*)?", r"(?:[-, ]*[A-Z][0-9A-Z])?"
_FULL_NSN = re.compile(_PREFIX + _NSN + _SUFFIX)
_DASHED_NSN = re.compile(_PREFIX + r"[0-9]{4}-[0-9A-Z]{2}-[0-9A-Z]{3}-[0-9A-Z]{4}" + _SUFFIX)
_BARE_NSN = re.compile(_NSN)
_GROUPED_NIIN = re.compile(
    r"([0-9]{4}[- ]?)?[0-9A-Z]{2}[- ][0-9A-Z]{3}[- ][0-9A-Z]{4}|([0-9]-)?[0-9]{3}-[0-9]{4}"
)
_SAP_DIGITS = 18


def is_niin_header(header: str) -> bool:
    """Whether a header says that its column holds NIINs or NSNs."""
    return bool(_NIIN_HEADER.search(re.sub(r"(?<=[a-z])(?=[A-Z][A-Z])", " ", header)))


def is_dashed_nsn(number: str) -> bool:
    return bool(_DASHED_NSN.fullmatch(number))


def is_rewritten_plainly(number: str) -> bool:
    """Whether it has neither SAP's padding nor the Navy's codes, whose removal is announced."""
    has_codes = _FULL_NSN.fullmatch(number) and not _BARE_NSN.fullmatch(number)
    return not (has_codes or _is_padded(number))


def standard_form(number: str, *, is_niin: bool) -> str:
    """The nine characters of a NIIN or NSN. Any other number loses only SAP's padding.

    >>> standard_form("7H 5960-00-985-8983", is_niin=True), standard_form("412-7730", is_niin=False)
    ('009858983', '412-7730')
    """
    if _is_padded(number):
        return number.lstrip("0") or "0"
    if not is_niin or (len(number) == 9 and number.isalnum()):
        return number
    bare = number.replace("-", "")
    if _GROUPED_NIIN.fullmatch(number):
        return bare.replace(" ", "")[-9:].zfill(9)
    if nsn := _FULL_NSN.fullmatch(number):
        return re.sub("[- ]", "", nsn[1])
    if re.fullmatch(r"[0-9]{13}", bare):
        return bare[4:]
    is_niin_sized = number[0] != "-" and re.fullmatch(r"[0-9]{9}", bare)
    return bare.zfill(9) if is_niin_sized or re.fullmatch(r"[0-9]{1,9}", number) else number


def typed_number(text: str) -> str:
    """A number from a flag or a TOML file, trimmed and in upper case as a table's would be."""
    if not trim(text):
        raise InputError("The NIIN is blank. Give a NIIN, an NSN or a part number.")
    try:
        return parse_part_number(trim(text))
    except BadValueError as error:
        raise InputError(f"NIIN {text!r}: {error.reason}. Give all its digits.") from error


def normalize_niin(text: str) -> str:
    """Typed text in the standard form of a NIIN, where there is no list to look it up in.

    >>> normalize_niin("5960-00-985-8983"), normalize_niin("9858983"), normalize_niin(" pump ")
    ('009858983', '009858983', 'PUMP')
    """
    return standard_form(typed_number(text), is_niin=True)


class PartNumbers:
    """The parts that are known, to find the one that another spelling means.

    `successors` gives the current number for each that is superseded.
    """

    def __init__(self, numbers: Iterable[str] = (), successors: Mapping[str, str] | None = None):
        self._successors = successors or {}
        self._by_spelling: dict[str, str] = {}
        self._niins: set[str] = set()
        self._padded: set[str] = set()
        self._by_niin: dict[str, set[str]] = defaultdict(set)
        self._by_digits: dict[str, set[str]] = defaultdict(set)
        for number in (*numbers, *self._successors):
            self.add(number, number, is_niin=False)

    def add(self, spelling: str, number: str, *, is_niin: bool) -> None:
        self._by_spelling[number] = number
        self._by_spelling.setdefault(spelling, number)
        self._by_niin[standard_form(number, is_niin=True)].add(number)
        self._by_digits[number.lstrip("0")].add(number)
        if is_niin:
            self._niins.add(number)
        if _is_padded(spelling):
            self._padded.add(number)

    def find(self, spelling: str, *, is_niin: bool) -> str | None:
        """The known number, or None if there is none or several fit.

        The spelling as typed comes first. NIIN rules apply only if one side is a NIIN.
        """
        if spelling in self._by_spelling:
            return self._by_spelling[spelling]
        if (plain := standard_form(spelling, is_niin=False)) in self._by_spelling:
            return self._by_spelling[plain]
        niin = standard_form(plain, is_niin=True)
        fitting = {
            number
            for number in self._by_niin.get(niin, ())
            if is_niin or number in self._niins or is_dashed_nsn(spelling) or is_dashed_nsn(number)
        } or {
            number
            for number in self._by_digits.get(spelling.lstrip("0"), ())
            if number in self._padded or _is_padded(spelling)
        }
        if niin in fitting & self._niins:
            return niin
        return fitting.pop() if len(fitting) == 1 else None

    def resolve(self, text: str) -> str:
        """The current number of the part that a user has typed, or the text if none is known."""
        typed = typed_number(text)
        number = self.find(typed, is_niin=True) or typed
        return self._successors.get(number, number)


def _is_padded(number: str) -> bool:
    return len(number) == _SAP_DIGITS and number[0] == "0" and number.isascii() and number.isdigit()
