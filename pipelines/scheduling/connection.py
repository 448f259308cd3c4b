"""Which Prefect server is used, and what to say when it cannot be reached.

Only the variable PREFECT_API_URL names a server. Prefect's profiles and settings files do not, so
the lists never go to a server that was set up for something else.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sparewise.schemas import Notice, SparewiseError, notices

from ..prefect_settings import own_database


def named_server() -> str | None:
    return os.environ.get("PREFECT_API_URL") or None


def ignored_profile() -> list[Notice]:
    """A notice if Prefect by itself would have used a server that Sparewise does not."""
    from prefect.settings import get_current_settings

    has_other = not named_server() and get_current_settings().api.url
    return [notices.scheduling.PREFECT_PROFILE_IGNORED()] if has_other else []


def ui_url(api_url: str) -> str | None:
    from prefect.settings import get_current_settings

    with using_server(api_url):
        return get_current_settings().ui_url


@contextmanager
def using_server(api_url: str | None) -> Iterator[None]:
    """With no address, Prefect starts a temporary server on Sparewise's own database."""
    from prefect import settings

    chosen: dict[str, Any] = {"PREFECT_API_URL": api_url}
    if api_url is None:
        chosen |= own_database() | {"PREFECT_SERVER_EPHEMERAL_ENABLED": True}
    if not named_server():
        # These belong to the profile's server.
        chosen |= {"PREFECT_API_KEY": None, "PREFECT_UI_URL": None}
    updates = {getattr(settings, name): value for name, value in chosen.items()}
    with settings.temporary_settings(updates), _errors_explained():
        yield


@contextmanager
def _errors_explained() -> Iterator[None]:
    import httpx

    try:
        yield
    except Exception as error:
        cause = _first_of(httpx.HTTPError, error)
        if cause is None or isinstance(error, SparewiseError):
            raise
        raise SparewiseError(
            f"Cannot use the Prefect server: {cause}. Check that it is running and that "
            "PREFECT_API_URL is right, or unset that variable to do without it."
        ) from error


def _first_of(kind: type[Exception], error: BaseException | None) -> BaseException | None:
    if error is None or isinstance(error, kind):
        return error
    inner = error.exceptions if isinstance(error, BaseExceptionGroup) else [error.__cause__]
    return next(filter(None, (_first_of(kind, each) for each in inner)), None)
