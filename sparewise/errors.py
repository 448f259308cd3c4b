"""The errors that the public functions raise."""

from sparewise.schemas import InputError, SparewiseError, TemporaryError, UsageError

__all__ = ["InputError", "SparewiseError", "TemporaryError", "UsageError"]
