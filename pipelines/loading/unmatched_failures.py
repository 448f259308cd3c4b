"""Refusing to plan from records that are numbered differently from the parts list."""

from sparewise.schemas import InputError, Notice, counted, listed, notices

from ..store import Database

_FEWEST_FAILURES = 3
_LEAST_SHARE_MATCHED = 0.1


def check_failures_match(database: Database, system: str) -> list[Notice]:
    """Raises if hardly any failure is of a listed part, unless `[plan]` accepts that.

    A plant's whole log beside one pump's parts is no fault, if most of those parts are in it.
    """
    (row,) = database.rows("loading/matched_failures", system=system)
    failures, matched = row["failures"], row["matched"]
    if (
        failures < _FEWEST_FAILURES
        or matched >= _LEAST_SHARE_MATCHED * failures
        or row["parts_on_record"] > len(row["listed"]) / 2
    ):
        return []
    notice = notices.loading.FAILURES_MATCH_NO_PART(
        matched=f"{matched:,}",
        failures=counted(failures, "failure"),
        system=system,
        recorded=listed(row["recorded"]),
        listed=listed(row["listed"]),
    )
    defaults = database.value("store/defaults", system=system) or {}
    if notice.code not in defaults.get("accept", ()):
        raise InputError(f"{notice.text} {notice.remedy}")
    return [notice]
