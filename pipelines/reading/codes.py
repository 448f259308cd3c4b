"""What the usual words in a status or a work type mean, in the languages of the known layouts."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from sparewise.schemas import tables

from .date_columns import is_date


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
    r"cancel|(?<!a)void|delet|storn|geloscht|(?<!gr)anul|annul|elimin|borrad|supprim|xloek"
)
_SET_FLAGS = {"X", "Y", "YES", "TRUE", "T", "1", "JA", "SI", "SIM", "OUI"}
NOT_DONE = _words(r"^(not (done|performed|carried out|executed)|draft)$")
_ISSUED = _words(
    r"^((goods|stock|parts?) )?(issued?|out(ward|bound)?|usage|used|consum[a-z]*|withdrawal)$"
    r"|^(salida|saida|sortie|entnahme|abgang|warenausgang)$"
)
_RETURNED = _words(r"^(returns?|returned|reversal|turn[ -]in|devoluc[a-z]*|retour|ruckgabe)$")
_RECEIVED = _words(
    r"^((goods|stock|parts?) )?(receipts?|received?|in(ward|bound)|purchase|restock)$|^stock in$"
    r"|^(transfers?|adjust(ment)?|entrada|entree|zugang|wareneingang)$"
)
_ANY_ISSUE = _words(f"{_ISSUED.pattern}|issued?|^(i|iss)$|^gi")
_ANY_RETURN = _words(f"{_RETURNED.pattern}|return(ed)?|reversal|^(ret|retn|rtn)$")
_ANY_OTHER = _words(
    f"{_RECEIVED.pattern}|receipt|transfer|adjust[a-z]*|(cycle|stock|physical) ?(count|take)"
    "|opening|to (vendor|supplier)|^(in|gr|grn|rec|recv|rcv|rcpt|adj|xfer|trf|stt?k)$"
)
_SAP_MOVEMENTS = _words("^2[06]1$"), _words("^2[06]2$"), _words("^[13-8]..$")
_TRANSACTION_HEADER = re.compile("type|trans|txn|trx|mov|tipo|kind")
DONE = _words(
    r"clos[a-z]*|clsd|comp[a-z]*|done|finish[a-z]*|resolved|repaired|replaced|fixed|posted|issued"
    r"|progress|inprg|open|approved|released|teco|cnf|fail[a-z]*|^ok$|erledigt|abgeschlossen|tabg"
    r"|cerrad[ao]|termin[a-z]*|conclu[a-z]*|clotur[a-z]*|^(1|y|yes|true)$"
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


@dataclass(frozen=True)
class Transactions:
    """The codes in a column by what they do to a storeroom. `others` are not use."""

    issues: list[str]
    returns: list[str]
    others: list[str]


def transactions(header: str, codes: Collection[str]) -> Transactions:
    """Without an issue beside it, IN is an inch and "Fuel transfer" a pump."""
    codes = [code.strip() for code in codes if code.strip()]
    is_kind = _TRANSACTION_HEADER.search(tables.plain_letters(header))
    if "261" in codes and all(re.fullmatch("[1-9YZ][0-9A-Z][0-9]", code) for code in codes):
        meanings = _SAP_MOVEMENTS
    elif codes_meaning(_ISSUED, codes) or (is_kind and codes_meaning(_ANY_ISSUE, codes)):
        meanings = _ANY_ISSUE, _ANY_RETURN, _ANY_OTHER
    else:
        meanings = _ISSUED, _RETURNED, _RECEIVED
    issues, returns, others = (codes_meaning(meaning, codes) for meaning in meanings)
    return Transactions(
        [code for code in issues if code not in (*returns, *others)],
        [code for code in returns if code not in others],
        others,
    )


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


def is_void_when_filled(header: str, codes: Collection[str]) -> bool:
    """Whether a column is like "Cancelled on" or "Void reason", which only void rows fill in."""
    plain = tables.plain_letters(header)
    is_reason = re.search("reason|grund|motiv|motif|by$", plain)
    return bool(_VOID_HEADER.search(plain) and codes and (is_reason or all(map(is_date, codes))))
