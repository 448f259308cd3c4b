"""The warnings that a store of format 1 keeps as plain text, as notices."""

from sparewise.schemas import Notice, notices

_READING = notices.reading
# By the words that release 0.1.0 gave them.
_KINDS = {
    "identical to another": notices.loading.IDENTICAL_ROWS,
    "a blank duty_cycle": _READING.DUTY_CYCLE_BLANK,
    "a standby block": _READING.STANDBY_WITHOUT_REQUIRED,
    "gives no rows": _READING.FILE_HAS_NO_ROWS,
    "YDDD dates": _READING.DECADE_GUESSED,
    "is not UTF-8": _READING.ENCODING_GUESSED,
    "more cells than the header": _READING.ROW_MAY_BE_SHIFTED,
    "has error cells": _READING.ERROR_CELLS_READ_AS_BLANK,
    "skipped as totals": _READING.TOTALS_SKIPPED,
    "`where` leaves out": _READING.WHERE_NEARLY_MATCHES,
    "the parts of one ship": _READING.PARTS_OF_SEVERAL_ASSETS,
    "added up as one stock": _READING.STOCK_OF_SEVERAL_ASSETS,
    "ready to fit": _READING.STOCK_IN_SEVERAL_CONDITIONS,
    "the counts of all dates": _READING.STOCK_OF_SEVERAL_DATES,
    "dated periods overlap": _READING.METRICS_OF_SEVERAL_ASSETS,
}


def notice_of_note(note: str) -> Notice:
    """The note keeps its text, which already says what to do."""
    fallback = notices.loading.EARLIER_FILE_WARNING
    kind = next((kind for words, kind in _KINDS.items() if words in note), fallback)
    return Notice(code=kind.code, effect=kind.effect, text=note, remedy=fallback.remedy)
