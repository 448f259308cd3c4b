"""What the usual words in a status or a work type mean, in the languages of the known layouts."""

import re
from collections.abc import Collection, Iterable, Sequence

from sparewise.schemas import tables


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(f"(?<![a-z])(?:{pattern})(?![a-z])")


# DLFL, DLT and NCMP are SAP's system statuses, with their German and Portuguese forms.
_VOID = _words(
    r"cancel[a-z]*|^can$|canc|cncl[a-z]*|cnl|cxl[a-z]*|void(ed)?|deleted|duplicate[d]?|^dup$|aborted"
    r"|^rejected$|not (required|needed)|(raised|entered|created|opened) in error"
    r"|storn[a-z]*|geloscht|anulad[ao]|annule[e]?|eliminad[ao]|borrad[ao]|supprime[e]?"
    r"|dlfl|dlt|ncmp|lovm|nabs|mrel"
)
_VOID_HEADER = re.compile(
    r"cancel|void|delet|storn|geloscht|anul|annul|elimin|borrad|supprim|xloek"
)
_SET_FLAGS = {"X", "Y", "YES", "TRUE", "T", "1", "JA", "SI", "SIM", "OUI"}
NOT_DONE = _words(r"^(not (done|performed|carried out|executed)|draft)$")
ISSUED = _words(
    r"^((goods|stock|parts?) )?(issued?|out(ward|bound)?|usage|used|consum[a-z]*|withdrawal)$"
    r"|^(salida|saida|sortie|entnahme|abgang|warenausgang)$"
)
RETURNED = _words(r"^(returns?|returned|reversal|turn[ -]in|devoluc[a-z]*|retour|ruckgabe)$")
RECEIVED = _words(
    r"^((goods|stock|parts?) )?(receipts?|received?|in(ward|bound)|purchase|restock)$|^stock in$"
    r"|^(transfers?|adjust(ment)?|entrada|entree|zugang|wareneingang)$"
)
UNSERVICEABLE = _words(
    r"unserviceable|^u/s$|blocked|quarantined?|scrap(ped)?|damaged|defective|condemned|expired"
    r"|(awaiting|in|for|under) repair|nrfi|gesperrt|bloquead[ao]|bloque"
)
PLANNED_WORK = _words(
    r"^p?pm$|(?<!un)(?<!non-)(?<!not )(prevent[a-z]*|planned|scheduled)|^routine|^inspection$"
    r"|vorbeugend[a-z]*|^wartung$"
)
CORRECTIVE_WORK = _words(
    r"^(cm|em|bd|pm0[1-9]|pm1[0-9])$|correc?ti[a-z]*|breakdown|emergency|unplanned|unscheduled"
    r"|reactive|fail[a-z]*|storung|averia|panne"
)


def codes_meaning(meaning: re.Pattern[str], codes: Iterable[str]) -> list[str]:
    """The codes that have this meaning. Long texts are remarks, not codes."""
    return [
        code.strip()
        for code in codes
        if len(code) < 60 and meaning.search(tables.plain_letters(code).strip())
    ]


def other_transactions(codes: Collection[str]) -> list[str]:
    """The codes of a storeroom's transactions that are neither issues nor returns."""
    # Without an OUT beside it, IN is an inch or a place.
    has_issues = bool(codes_meaning(ISSUED, codes))
    inward = [code.strip() for code in codes if has_issues and code.strip().upper() == "IN"]
    return [*codes_meaning(RECEIVED, codes), *inward]


def leaving_out(codes: Sequence[str]) -> dict[str, list[str]]:
    """The condition of `where` that leaves these out.

    SAP joins several statuses in a cell, and next month's file will join them in other ways.
    """
    joined = [code.split() for code in codes if re.fullmatch(r"[A-Z]{3,4}( +[A-Z]{2,4})+", code)]
    words = [codes_meaning(_VOID, each) for each in joined]
    if not joined or not all(words):
        return {"not": list(codes)}
    others = [code for code in codes if code.split() not in joined]
    return {"without": list(dict.fromkeys([*(word for each in words for word in each), *others]))}


def void_codes(header: str, codes: Iterable[str]) -> list[str]:
    """The values by which a status, or a flag such as "Item deleted", marks a row as void."""
    if _VOID_HEADER.search(tables.plain_letters(header)):
        return [code.strip() for code in codes if code.strip().upper() in _SET_FLAGS]
    is_text = re.search(r"descr|text|remark|comment|name|note", header.casefold())
    is_status = "stat" in header.casefold()
    short = [code for code in codes if is_status or len(code.split()) <= (1 if is_text else 4)]
    # CAN under a unit is a tin and under a country is Canada.
    return [c for c in codes_meaning(_VOID, short) if is_status or c.upper() not in ("CAN", "DLT")]
