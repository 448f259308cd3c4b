"""Testing the promise of spares lists on a system's own past."""

from .history import History
from .replay import replay_given_lists
from .results import Outcome, ReplayResult
from .stored_replays import REPLAYS, replay_and_store, replay_automatically, replay_undated

__all__ = [
    "REPLAYS",
    "History",
    "Outcome",
    "ReplayResult",
    "replay_and_store",
    "replay_automatically",
    "replay_given_lists",
    "replay_undated",
]
