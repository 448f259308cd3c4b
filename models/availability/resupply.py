"""One ship in the long run, when each failure orders one part, which comes after a lead time.

Orders outstanding X have the mean H x rate x lead time, for H operating units. With N installed,
K required and s spares, a pool is up while X <= s + N - K. Pools are independent, so

    supply availability    As = the product of P(X <= s + N - K), taken through any choices
    inherent availability  Ai = 1 / (1 + sum of H x rate x repair hours, without redundancy)
    operational            Ao = As x Ai = MTBCF / (MTBCF + mean down time)

This keeps H units failing even while some are missing or the system is down, which is cautious,
and takes no time off for repairs that redundancy covers, which is not.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..endurance.pools import Pools
from ..endurance.structure import Series, Snapshot, in_series, safe_log
from ..sparing.stock_levels import Goal
from .outstanding import Outstanding

_NO_POOLS = np.zeros(0, dtype=np.int64)


@dataclass(frozen=True, eq=False)
class SteadyState:
    """A time that is never reached is infinite, and a mean over no events is NaN.

    The arrays have an entry for each pool. `waiting` and `repairing` are the shares of all time
    that the system is down on its account; together they sum to 1 - `operational`.
    """

    supply: float
    inherent: float
    operational: float
    mtbf_hours: float
    mtbcf_hours: float
    mean_repair_hours: float
    mean_wait_hours: float
    mean_down_hours: float
    pool_supply: Floats
    backorders: Floats
    fill_rate: Floats
    waiting: Floats
    repairing: Floats


def demands_per_hour(pools: Pools) -> Floats:
    return pools.operating * pools.rate_per_hour


def stops_at_each_failure(system: Series, pools: Pools) -> Flags:
    """The pools without redundancy, whether of their own or from a choice."""
    stops: Flags = in_series(system, len(pools)) & (pools.installed == pools.required)
    return stops


def supply_goal(pools: Pools, lead_hours: Floats, target: float) -> Goal:
    """The goal of a supply availability. The pools' own spares are the stock on hand."""
    orders, margin = _orders(pools, lead_hours), _margin(pools)

    def pool_probability(pool: Ints, added: Ints) -> Floats:
        return Outstanding(orders.mean[pool], orders.shape[pool]).at_most(margin[pool] + added)

    return Goal(target, pool_probability)


def supply_availability(system: Series, pools: Pools, lead_hours: Floats) -> float:
    return _chance_up(system, _orders(pools, lead_hours).at_most(_margin(pools)))


def steady_state(
    system: Series, pools: Pools, lead_hours: Floats, repair_hours: Floats
) -> SteadyState:
    """Availability, its mean times and each pool's part in the down time.

    >>> pools = Pools.of(installed=1, rate_per_hour=0.001, spares=1)
    >>> state = steady_state(Series(np.arange(1)), pools, np.array([500.0]), np.array([10.0]))
    >>> round(state.supply, 4), round(state.operational, 4), state.mtbcf_hours
    (0.9098, 0.9008, 1000.0)
    """
    orders, demands = _orders(pools, lead_hours), demands_per_hour(pools)
    pool_supply = orders.at_most(_margin(pools))
    repair_load = demands * repair_hours * stops_at_each_failure(system, pools)
    supply, inherent = _chance_up(system, pool_supply), 1 / (1 + repair_load.sum())
    operational = supply * inherent

    decisive, wait_loss = _importance(system, pool_supply)
    stops_per_hour = decisive * _pool_stops_per_hour(pools, orders, pool_supply)
    # Availabilities multiply, so their logarithms are what can be shared out.
    losses = np.array([wait_loss, _shares(repair_load) * -np.log(inherent)])
    waiting, repairing = _shares(losses) * (1 - operational)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        mtbf, mtbcf = 1 / demands.sum(), 1 / stops_per_hour.sum()
        mean_down = mtbcf * (1 - operational) / operational
        mean_repair = np.minimum(mtbcf * (stops_per_hour @ repair_hours), mean_down)
        mean_wait = mean_down - mean_repair if supply < 1 else 0 * mean_down
    return SteadyState(
        supply=supply,
        inherent=float(inherent),
        operational=float(operational),
        mtbf_hours=float(mtbf),
        mtbcf_hours=float(mtbcf),
        mean_repair_hours=float(mean_repair),
        mean_wait_hours=float(mean_wait),
        mean_down_hours=float(mean_down),
        pool_supply=pool_supply,
        backorders=orders.backorders(pools.spares),
        fill_rate=orders.fill_rate(pools.spares),
        waiting=waiting,
        repairing=repairing,
    )


def uncounted_repair_share(
    system: Series, pools: Pools, lead_hours: Floats, repair_hours: Floats
) -> float:
    """About how much more of the time is lost to repairs on pools with redundancy.

    A position is empty while its part is awaited, and then while it is fitted. So the pool is down
    when backorders and repairs under way together pass N - K.
    """
    orders, redundant_units = _orders(pools, lead_hours), pools.installed - pools.required
    counted = stops_at_each_failure(system, pools)
    repairs = _orders(pools, np.where(counted, 0.0, repair_hours))
    up = repairs.at_most(np.zeros_like(redundant_units)) * orders.at_most(_margin(pools))
    # The chance of more repairs at once than this is nil wherever the pool is of any use.
    most = np.minimum(redundant_units, np.ceil(repairs.mean * 10) + 20)
    for count in range(1, int(most.max(initial=0)) + 1):
        chance = np.where(count <= redundant_units, repairs.exactly(np.array(count)), 0.0)
        up += chance * orders.at_most(_margin(pools) - count)
    return supply_availability(system, pools, lead_hours) - _chance_up(system, up)


def with_pools_in_series(system: Series, pools: Ints) -> Series:
    """Take pools out of the branches and require them outright, which can only lower the chance."""
    rest = system.without(pools)
    return Series(np.union1d(rest.pools, pools), rest.choices)


def _orders(pools: Pools, hours: Floats) -> Outstanding:
    return Outstanding(demands_per_hour(pools) * hours, pools.rate_shape)


def _margin(pools: Pools) -> Ints:
    return pools.failures_to_end - 1


def _snapshot(system: Series, pool_up: Floats) -> Snapshot:
    count = len(pool_up)
    return Snapshot(safe_log(pool_up)[:, None], np.ones((count, 1)), 1, in_series(system, count))


def _chance_up(system: Series, pool_up: Floats) -> float:
    return float(np.exp(_snapshot(system, pool_up).log_survival(system)[0]))


def _shares(amounts: Floats) -> Floats:
    shares: Floats = amounts / (amounts.sum() or 1.0)
    return shares


def _importance(system: Series, pool_up: Floats) -> tuple[Floats, Floats]:
    """For each pool, the chance that a working system depends on it, and its part of -log As."""
    snapshot = _snapshot(system, pool_up)
    pool_loss = -snapshot.log_alive[:, 0]
    decisive = snapshot.is_in_series.astype(np.float64)
    loss = decisive * pool_loss
    for choice in system.choices:
        alone = Series(_NO_POOLS, (choice,))
        log_up = snapshot.log_survival(alone)[0]
        within = snapshot.causes(alone)[:, 0] / np.exp(log_up)
        decisive += within
        loss -= log_up * _shares(within * pool_loss)
    return decisive, loss


def _pool_stops_per_hour(pools: Pools, orders: Outstanding, pool_up: Floats) -> Floats:
    """How often a working pool stops: at each failure, or at one that finds no margin left."""
    has_redundancy = pools.installed > pools.required
    at_edge = orders.seen_by_a_demand().exactly(np.maximum(_margin(pools), 1))
    at_edge = np.where(orders.mean > 0, at_edge, 0.0)
    share = np.divide(at_edge, pool_up, out=np.ones(len(pools)), where=pool_up > 0)
    return demands_per_hour(pools) * np.where(has_redundancy, share, 1.0)
