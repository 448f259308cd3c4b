"""Notices about how lists fared on a system's own past."""

from .kinds import declare

SHORTFALL = declare(
    "replay_shortfall",
    "too_few",
    "Replayed on the past, lists that promised {promised:.0%} lasted in {delivered:.0%} of "
    "{windows}. Ran out most: {names}.",
    "{advice}Raise --probability until 'sparewise replay' delivers the chance that you need, and "
    "look into the parts that ran out.",
)
NOT_REPLAYED = declare(
    "replay_leaves_out",
    "none",
    "NIINs left out of the replay, because their records are undated or of another kind: {names}.",
    "Load their failures as events or installations on the same assets.",
)
ONE_SHIP = declare(
    "replay_of_one_ship",
    "none",
    "The replay plans and plays one ship with its own spares, not the pooled group.",
    "Read it as a test of the rates, which the group's list shares.",
)
