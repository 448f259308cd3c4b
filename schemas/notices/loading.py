"""Notices about how loads combine in the store."""

from .kinds import declare

FAILURES_SET_ASIDE = declare(
    "failures_set_aside",
    "too_few",
    "{file}: set aside {rows} with {failures}. They are listed in core.rejects.",
    "Correct the rows and load the file again.",
)
ROWS_SET_ASIDE = declare(
    "rows_set_aside",
    "either",
    "{file}: set aside {rows} with 0 failures. They are listed in core.rejects.",
    "Correct the rows and load the file again.",
)
