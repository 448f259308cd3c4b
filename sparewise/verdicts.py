"""The names that terminal/summaries.py imports from here."""

from .wording.verdicts import *  # noqa: F403
