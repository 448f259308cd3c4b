"""Many replications, in batches that give the same result wherever they are run."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Ints
from ..limits import TooLargeError
from .cannibalised import Cannibalised, draws_shortest_only, fewest_needed
from .draws import Draws
from .family_histories import family_cells
from .in_place import InPlace
from .scenario import Scenario
from .sections import Section, sections_of

MapBatches = Callable[[Callable[[Any], Any], Sequence[Any]], Iterable[Any]]
"""Like the built-in `map`. The function and the batches can be pickled."""

_CELLS_IN_A_BATCH = 1_000_000
_MOST_IN_A_BATCH = 10_000
_MAX_CELLS = 50_000_000
_MAX_LIVES = 20_000_000_000


@dataclass(frozen=True, eq=False)
class Outcome:
    """`alive` is the share of replications that outlast each of the times.

    The same is given for each subsystem with simulated parts, and for one shelf's Weibull pools.
    Each replication has a `life_hours`, infinite past the last of the times, and a `cause`: the
    pool that ended it, or -1.
    """

    alive: Floats
    subsystem_alive: dict[int, Floats]
    pool_alive: dict[int, Floats]
    life_hours: Floats
    cause: Ints

    @property
    def probability(self) -> float:
        """Of outlasting the last of the times."""
        return float(self.alive[-1])

    @property
    def standard_error(self) -> float:
        return standard_error(self.probability, len(self.life_hours))


def standard_error(probability: float, replications: int) -> float:
    """Binomial. Where every replication ends alike it is as if one had not, and so never zero."""
    share = min(max(probability, 1 / replications), 1 - 1 / replications)
    return float(np.sqrt(share * (1 - share) / replications))


def simulate(
    scenario: Scenario,
    hours: ArrayLike,
    replications: int,
    seed: int | Sequence[int],
    *,
    sections: Sequence[Section] | None = None,
    map_batches: MapBatches = map,
    on_progress: Callable[[float], None] = lambda _: None,
) -> Outcome:
    """Simulate up to the last of the rising `hours`. Sections that are left out never fail."""
    if replications < 2:
        raise ValueError("A standard error needs at least 2 replications.")
    times = np.atleast_1d(np.asarray(hours, dtype=np.float64))
    sections = sections_of(scenario) if sections is None else sections
    cells = [cells_for_one(scenario, section, scenario.spares) for section in sections]
    fitted = sum(spares_fitted(scenario, each, scenario.spares, times[-1]) for each in sections)
    if max(cells, default=0) > _MAX_CELLS or (sum(cells) + fitted) * replications > _MAX_LIVES:
        raise TooLargeError(
            f"The simulation is past its limit of {_MAX_LIVES:,} parts' lives, or {_MAX_CELLS:,} "
            "at once. Lower --replications or --ships, or check the stock on hand."
        )
    widest = max([*cells, len(scenario.subsystem_blocks) // 10, 1])
    size = min(max(_CELLS_IN_A_BATCH // widest, 1), _MOST_IN_A_BATCH)
    sizes = [min(size, replications - done) for done in range(0, replications, size)]
    batches = list(zip(np.random.SeedSequence(seed).spawn(len(sizes)), sizes, strict=True))

    alive = np.zeros(len(times))
    subsystem_alive = defaultdict[int, Floats](lambda: np.zeros(len(times)))
    pool_alive = defaultdict[int, Floats](lambda: np.zeros(len(times)))
    lives, causes = [], []
    for batch in map_batches(partial(_run_batch, scenario, sections, times), batches):
        alive += batch.alive
        for index, counts in batch.subsystem_alive.items():
            subsystem_alive[index] += counts
        for pool, counts in batch.pool_alive.items():
            pool_alive[pool] += counts
        lives.append(batch.life_hours)
        causes.append(batch.cause)
        on_progress(len(lives) / len(batches))
    shelves = replications * scenario.separate_ships
    return Outcome(
        alive / replications,
        {index: counts / replications for index, counts in subsystem_alive.items()},
        {pool: counts / shelves for pool, counts in pool_alive.items()},
        np.concatenate(lives),
        np.concatenate(causes),
    )


def cells_for_one(scenario: Scenario, section: Section, spares: Ints) -> int:
    """About how many numbers one replication of a section holds at once."""
    cells = section.installed.total()
    if not section.in_place:
        fewest = fewest_needed(section)
        for pool in section.pools:
            if draws_shortest_only(scenario, section, pool):
                cells -= max(fewest[pool] - int(spares[pool]) - 1, 0)
            cells += family_cells(scenario, pool)
    return cells * scenario.separate_ships


def spares_fitted(scenario: Scenario, section: Section, spares: Ints, hours: float) -> float:
    """A generous guess at the spares that one replication of a section uses."""
    running = np.array([section.operating[pool] for pool in section.pools])
    failures = running * scenario.rate_per_hour[section.pools] * hours
    return float(np.minimum(spares[section.pools], 4 * failures).sum()) * scenario.separate_ships


def player(
    scenario: Scenario, section: Section, draws: Draws, until_hours: float
) -> Cannibalised | InPlace:
    return (InPlace if section.in_place else Cannibalised)(scenario, section, draws, until_hours)


def _run_batch(
    scenario: Scenario,
    sections: Sequence[Section],
    hours: Floats,
    batch: tuple[np.random.SeedSequence, int],
) -> Outcome:
    """Simulate one batch. The outcome holds counts of replications, to be summed over batches."""
    seed, replications = batch
    draws, every = Draws(scenario, seed, replications), np.arange(replications)
    life, cause = np.full(replications, np.inf), np.full(replications, -1)
    subsystem_lives: dict[int, Floats] = {}
    pool_alive = {}

    def outlasting(lives: Floats) -> Floats:
        return len(lives) - np.searchsorted(np.sort(lives), hours, side="right").astype(np.float64)

    for section in sections:
        lives, causes, subsystems, pools = player(scenario, section, draws, hours[-1]).details(
            scenario.spares
        )
        first = every * scenario.separate_ships + lives.reshape(replications, -1).argmin(axis=1)
        sooner = (lives[first] < life) & (lives[first] <= hours[-1])
        life, cause = np.where(sooner, lives[first], life), np.where(sooner, causes[first], cause)
        for index, lives in subsystems.items():
            soonest = lives.reshape(replications, -1).min(axis=1)
            subsystem_lives[index] = np.minimum(subsystem_lives.get(index, np.inf), soonest)
        for pool, lives in pools.items():
            if scenario.weibull_shape[pool] != 1:
                pool_alive[pool] = outlasting(lives)

    subsystem_alive = {index: outlasting(lives) for index, lives in subsystem_lives.items()}
    return Outcome(outlasting(life), subsystem_alive, pool_alive, life, cause)
