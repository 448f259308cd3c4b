"""What each further spare buys, and what each line of a list is worth."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array, vstack

from ..arrays import Floats, Ints
from ..endurance.families import Stocked, stocked_groups
from ..endurance.pools import Pools
from ..endurance.structure import Series, Snapshot, as_evaluated, safe_log
from .family_demand import FamilyDemand
from .marginal_allocation import marginal_steps
from .option_tables import OptionTable


@dataclass(frozen=True, eq=False)
class BuyingPath:
    """Lists of rising total and probability. Each row of `changes` leads to the next list.

    No list of the same total has a higher probability than one on the path. A change can be
    negative, where a richer list backs another branch of a choice.
    """

    changes: csr_array
    probability: Floats

    def totals(self, unit_amounts: Floats) -> Floats:
        return np.cumsum(self.changes @ unit_amounts)

    def thinned(self, unit_amounts: Floats, up_to: float, points: int) -> "BuyingPath":
        """At most about `points` lists, spread over both axes, until a probability is reached."""
        count = min(int(np.searchsorted(self.probability, up_to)) + 1, len(self.probability))
        kept = np.arange(count)
        if count > points:
            marks = [
                np.searchsorted(axis, np.linspace(axis[0], axis[count - 1], points // 2))
                for axis in (self.probability, self.totals(unit_amounts))
            ]
            kept = np.unique(np.minimum(np.r_[marks[0], marks[1], count - 1], count - 1))
        steps = np.arange(count)
        merge = csr_array(
            (np.ones(count, dtype=np.int64), (np.searchsorted(kept, steps), steps)),
            shape=(len(kept), len(self.probability)),
        )
        return BuyingPath(merge @ self.changes, self.probability[kept])


def efficient_path(table: OptionTable, unit_amounts: Floats) -> BuyingPath:
    """Marginal allocation: always take the step that removes most risk for its amount."""
    if not len(table.item):
        return BuyingPath(csr_array((1, len(unit_amounts)), dtype=np.int64), np.ones(1))
    steps = marginal_steps(table.item, table.spares @ unit_amounts, table.loss.sum(axis=1))
    first = csr_array(table.total_spares(steps.start)[None])
    changes = vstack(
        [first, table.spares[steps.reaches] - table.spares[steps.leaves]], format="csr"
    )
    changes.eliminate_zeros()
    loss = table.loss[:, 0]
    shed = np.r_[0.0, np.cumsum(loss[steps.leaves] - loss[steps.reaches])]
    return BuyingPath(changes, np.exp(np.minimum(shed - loss[steps.start].sum(), 0.0)))


def probability_lost_without(system: Series, pools: Pools, added: Ints, hours: float) -> Floats:
    """For each pool, how far the probability falls if its added spares alone stay ashore."""
    bare, spared = (
        Snapshot.at(hours, system, pools),
        Snapshot.at(hours, system, pools.adding(added)),
    )
    log_probability = spared.log_survival(system)[0]
    # On one ship, the chance of a pool's whole choice is linear in that of the pool.
    log_change = (bare.log_alive - spared.log_alive)[:, 0]
    share = spared.elasticity(system)[:, 0] / spared.ships
    in_a_choice = spared.ships * safe_log(1 + share * np.expm1(log_change))
    log_without = log_probability + np.where(spared.is_in_series, log_change, in_a_choice)
    if pools.indenture is not None:
        members = np.flatnonzero(pools.indenture.uses)
        demand = FamilyDemand(as_evaluated(system, pools), pools.indenture, hours)
        log_without[members] = _log_without_members(system, spared, demand, added)[members]
    lost: Floats = np.exp(log_probability) - np.exp(log_without)
    return lost


def _log_without_members(
    system: Series, spared: Snapshot, demand: FamilyDemand, added: Ints
) -> Floats:
    """The system's log probability without each pool's spares, through the families that use it."""
    trials, pools = [], []
    for group in stocked_groups(demand.indenture, demand.stock + added):
        members = group.families.pool
        row, column = np.nonzero(added[members])
        row, pool = np.unique(np.column_stack([row, members[row, column]]), axis=0).T
        stock = group.stock[row] - added[members[row]] * (members[row] == pool[:, None])
        trials.append(Stocked(group.families.take(row), stock, group.redundant[row]))
        pools.append(pool)
    log_without = np.full(len(added), spared.log_survival(system)[0])
    if not len(pool := np.concatenate(pools)):
        return log_without
    top = np.concatenate([each.families.top for each in trials])
    log_alive, direct = safe_log(demand.of_families(trials)), spared.is_in_series[top]
    np.add.at(log_without, pool[direct], (log_alive - spared.log_alive[top, 0])[direct])
    for each in np.unique(pool[~direct]):
        changed = spared.log_alive.copy()
        changed[top[pool == each], 0] = log_alive[pool == each]
        log_without[each] = replace(spared, log_alive=changed).log_survival(system)[0]
    return log_without
