"""The sizes past which the models refuse, so that no input exhausts memory."""

MAX_SPARES = 1_000_000


class TooLargeError(ValueError):
    """The exact calculation is past a limit. The message names it."""
