"""`accept` and `--strict`: which notices a user has taken as read, and which stop a script.

Acceptance is marked on a result on its way out, not stored with it, so old plans follow `[plan]`.
"""

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import fields, replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from sparewise.pipelines import store
from sparewise.schemas import NoticeError, NoticeSettings, Result, SparewiseError, settings_from

Answer = TypeVar("Answer", bound=Result)


def notice_settings(options: Mapping[str, Any], defaults: Mapping[str, Any]) -> NoticeSettings:
    """The codes of `--accept` add to those of `[plan]`. Other flags replace their defaults."""
    own = {name: options.get(name) for name in NoticeSettings.model_fields}
    given = settings_from(NoticeSettings, own, defaults)
    return given.model_copy(update={"accept": (*given.accept, *defaults.get("accept", ()))})


def without_notice_settings(options: Mapping[str, Any]) -> dict[str, Any]:
    """The other options. A slip in `accept` or `strict` is refused now, before any long work."""
    notice_settings(options, {})
    return {k: v for k, v in options.items() if k not in NoticeSettings.model_fields}


def stored_defaults(database: store.Database, system: str) -> dict[str, Any]:
    """A whole ship accepts what all its systems do, and is strict if any is."""
    if system != store.WHOLE_SHIP:
        return database.value("store/defaults", system=system) or {}
    systems = set(database.column("store/systems", table="parts"))
    each = [database.value("store/defaults", system=name) or {} for name in systems] or [{}]
    accepted = set.intersection(*(set(defaults.get("accept", ())) for defaults in each))
    return {"accept": sorted(accepted), "strict": any(x.get("strict") for x in each)}


def with_stored_acceptance(
    result: Answer, db: str | PathLike[str] | None, *systems: str | None
) -> Answer:
    """Marks what every one of the systems accepts: by default, every system in the store."""
    if not result.notices:
        return result
    # A study needs no store, so it must not fail for want of one.
    with suppress(SparewiseError), store.read_store(store.store_path(db)) as database:
        known = database.column("store/systems", table=None)
        named = [store.match_system(name, known) for name in systems if name] or known
        codes = [set(stored_defaults(database, name).get("accept", ())) for name in named]
        return with_accepted(result, set.intersection(*codes) if codes else ())
    return result


def with_accepted(result: Answer, codes: Collection[str]) -> Answer:
    """Marks the notices that have these codes, also in the results that this one holds."""
    if not codes:
        return result
    inner = {
        field.name: with_accepted(value, codes)
        for field in fields(result)
        if isinstance(value := getattr(result, field.name), Result)
    }
    marked = (replace(notice, accepted=notice.code in codes) for notice in result.notices)
    return replace(result, **inner).with_notices(marked)  # type: ignore[arg-type]


def judged(result: Answer, db: Path, system: str, options: Mapping[str, Any]) -> Answer:
    """Apply `accept` and `strict`, from the options or else from the system's stored `[plan]`."""
    with store.read_store(db) as database:
        settings = notice_settings(options, stored_defaults(database, system))
    return enforced(with_accepted(result, settings.accept), settings)


def strict_refusal(result: Result, settings: NoticeSettings) -> NoticeError | None:
    tripping = [n for n in result.notices if n.could_leave_short and not n.accepted]
    return NoticeError(result, tripping) if settings.strict and tripping else None


def enforced(result: Answer, settings: NoticeSettings) -> Answer:
    if refusal := strict_refusal(result, settings):
        raise refusal
    return result
