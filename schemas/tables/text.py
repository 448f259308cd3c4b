"""Reading one cell as a NIIN, a name, a choice or a yes or no."""

import re
import string
import unicodedata

from ..errors import did_you_mean
from .columns import Column

# No name or id is spelt like these ...
BLANK_SIGNS = frozenset(
    ["", "-", "--", "---", "\u2013", "\u2014", "?", "N/A", "#N/A", "<NA>", "NULL", "(BLANK)", "\\N"]
)
# ... but one may be spelt like these.
BLANK_WORDS = frozenset(["NA", "N.A.", "NONE", "NAT"])
UNKNOWN_WORDS = frozenset(["UNKNOWN", "UNK", "NAN", "TBD"])

# Invisible marks go; no-break spaces and full-width letters and digits become ordinary ones.
_LOOK_ALIKES = str.maketrans("\u00a0\u202f", "  ", "\ufeff\u200b\u200e\u200f") | {
    0xFEE0 + ord(character): ord(character)
    for character in f"{string.ascii_letters}{string.digits}.-"
}
_DASHES = dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2212"), "-")
_EXCEL_ERROR = re.compile(r"#(REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|ERROR!|##+)")
_SCIENTIFIC = re.compile(r"[0-9]([.,][0-9]+E\+?|E\+)[0-9]+")
_FLAGS = dict.fromkeys(["true", "t", "yes", "y", "1", "1.0", "1,0", "failed", "failure"], True)
_FLAGS |= dict.fromkeys(
    ["false", "f", "no", "n", "0", "0.0", "0,0", "censored", "suspended", "suspension"], False
)


class BadValueError(ValueError):
    """A cell that cannot be read."""

    def __init__(self, reason: str, remedy: str) -> None:
        super().__init__(reason, remedy)
        self.reason = reason
        self.remedy = remedy


def trim(text: str) -> str:
    """Drop padding, and the wrapping by which exports make Excel keep leading zeros."""
    if not text.isascii():
        # macOS keeps an accent apart from its letter.
        text = unicodedata.normalize("NFC", text).translate(_LOOK_ALIKES)
    text = text.strip()
    if text.endswith('"') and text.startswith(('="', '"')) and text.count('"') == 2:
        return text.removeprefix("=")[1:-1].strip()
    return text[1:] if text[:1] == "'" and text[1:2].isdigit() and text[-1] != "'" else text


def fold(text: str) -> str:
    """What is left of a header or a choice without its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


def plain_letters(text: str) -> str:
    """The text in lower case and without its accents."""
    decomposed = unicodedata.normalize("NFKD", text).casefold()
    return "".join(letter for letter in decomposed if not unicodedata.combining(letter))


def code_key(text: str) -> str:
    """A code as mappings compare it: " pm01" is "PM01", and a workbook's 1 or 1.0 is "01"."""
    text = trim(text).upper()
    number = re.fullmatch(r"0*([0-9]+)(?:\.0)?", text[:100])
    return number[1] if number and len(text) < 100 else text


def is_blank_marker(text: str) -> bool:
    """Whether the text is one of the usual ways to write that there is no value."""
    upper = trim(text).upper()
    return upper in BLANK_SIGNS or upper in BLANK_WORDS


def refuse_excel_error(text: str) -> None:
    # The workbook reader writes the first two where a cell would otherwise pass for blank.
    if text == "#MERGED!":
        raise BadValueError(
            "this number is merged with the row above", "Unmerge it and give each row its own"
        )
    if text == "#UNCALCULATED!":
        raise BadValueError(
            "this formula has never been calculated", "Open the workbook in Excel and save it"
        )
    if text.startswith("#") and _EXCEL_ERROR.fullmatch(text):
        raise BadValueError(
            "this is a spreadsheet's error mark, not a value", "Repair the cell and save again"
        )


def refuse_lost_digits(text: str) -> None:
    if _SCIENTIFIC.fullmatch(text):
        raise BadValueError(
            "a spreadsheet turned this into a rounded number, so it has lost its digits",
            "Export it again with the column formatted as text",
        )


def without_point(text: str) -> str:
    """A column of numeric ids with a blank in it is often exported as 4711.0."""
    return text[:-2] if text.endswith(".0") and text[:-2].isdigit() else text


def parse_part_number(text: str) -> str:
    """The number as typed, in upper case. Only its whole column can say that it is a NIIN."""
    text = text.upper() if text.isascii() else " ".join(text.upper().translate(_DASHES).split())
    refuse_lost_digits(text)
    return re.sub(r"^([0-9]{1,13})\.0$", r"\1", text)


def parse_choice(text: str, column: Column) -> str | None:
    folded = fold(text)
    for choice, spellings in column.choices.items():
        if any(folded == fold(spelling) for spelling in (choice, *spellings)):
            return choice
    if is_blank_marker(text):
        return None
    hint = did_you_mean(text, column.choices)
    raise BadValueError(
        f"this is not one of {', '.join(column.choices)}",
        f"{hint} Write one of those, or translate it with values.{column.name} in a [[source]] "
        "block of sparewise.toml".lstrip(),
    )


def parse_flag(text: str, column: Column) -> bool:
    try:
        return _FLAGS[text.casefold()]
    except KeyError:
        raise BadValueError(
            "this is neither true nor false",
            f"Write true or false, or translate it with values.{column.name} in a [[source]] "
            "block of sparewise.toml",
        ) from None
