"""The sizes past which input is refused."""

MAX_COPIES = 1_000_000
MAX_DAYS = 36_500
MAX_LEVELS = 200
MAX_SHIPS = 1_000
