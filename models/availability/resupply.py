"""One ship in the long run, when each failure orders one part, which comes after a lead time.

Orders outstanding X have the mean H x rate x lead time, for H operating units. With N installed,
K required and s spares, a pool is up while X <= s + N - K. Pools are independent, so

    supply availability    As = the product of P(X <= s + N - K), taken through any choices
    inherent availability  Ai = 1 / (1 + sum of H x rate x repair hours, without redundancy)
    operational            Ao = As x Ai = MTBCF / (MTBCF + mean down time)

This keeps H units failing even while some are missing or the system is down, which is cautious,
and takes no time off for repairs that redundancy covers, which is not. Where jobs vary in size, X
counts their units, and a job that takes more than N - K stops the pool for its repair.

Ships with separate shelves are available while all are. A family stands in its top's place.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..endurance.pools import Pools
from ..endurance.stock_curves import StockCurves
from ..endurance.structure import Series, Snapshot, as_evaluated, chance_up, in_series, safe_log
from ..indenture import Indenture
from ..sparing.family_demand import FamilyDemand
from ..sparing.stock_levels import Goal
from .family_orders import FamilyOrders
from .orders import Orders, jobs_per_hour, units_per_hour

_NO_POOLS = np.zeros(0, dtype=np.int64)


@dataclass(frozen=True, eq=False)
class SteadyState:
    """A time that is never reached is infinite, and a mean over no events is NaN.

    The arrays have an entry for each pool. `waiting` and `repairing` are the shares of all time
    that the system is down on its account; together they sum to 1 - `operational`. They are of
    one shelf. `waited_for` is all the backorders but those that only hold up an assembly.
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
    waited_for: float
    overall_fill_rate: float

    def with_supply(self, supply: float, ships: int = 1) -> "SteadyState":
        """With another supply availability, which may be that of several such ships at once."""
        inherent, mtbcf = self.inherent**ships, self.mtbcf_hours / ships
        operational = supply * inherent
        losses = [_shares(self.waiting) * -safe_log(np.array(supply))]
        losses.append(_shares(self.repairing) * -np.log(inherent))
        waiting, repairing = _shares(np.array(losses)) * (1 - operational)
        mean_down = mtbcf * (1 - operational) / operational if operational else np.inf
        return replace(
            self,
            supply=supply,
            inherent=inherent,
            operational=operational,
            mtbf_hours=self.mtbf_hours / ships,
            mtbcf_hours=mtbcf,
            mean_wait_hours=max(mean_down - self.mean_repair_hours, 0.0) if supply < 1 else 0.0,
            mean_down_hours=mean_down,
            waiting=waiting,
            repairing=repairing,
            waited_for=self.waited_for * ships,
        )


def ends_the_system(system: Series, pools: Pools) -> Flags:
    """The pools in series, and the members of their families."""
    flags = in_series(system, len(pools))
    for group in pools.indenture.groups if pools.indenture else ():
        flags[group.pool[np.isin(group.top, system.pools)]] = True
    return flags


def stops_at_each_failure(system: Series, pools: Pools) -> Flags:
    """The pools without redundancy, whether of their own or from a choice."""
    stops: Flags = ends_the_system(system, pools) & (pools.installed == pools.required)
    return stops


def supply_goal(
    pools: Pools, lead_hours: Floats, target: float, system: Series | None = None
) -> Goal:
    """The goal of a supply availability. The pools' own spares are the stock on hand.

    Separate ships need the `system`, to tell which pools are inside a choice.
    """
    ships = int(pools.ships.max(initial=1))
    pools = pools if system is None else as_evaluated(system, pools)
    with_margin = replace(pools.without_margin(), ships=pools.ships).adding(_margin(pools))
    families = FamilyDemand(pools, pools.indenture, lead_hours) if pools.indenture else None
    return Goal.of(target, StockCurves(with_margin, lead_hours), ships, families)


def supply_availability(system: Series, pools: Pools, lead_hours: Floats) -> float:
    goal = supply_goal(pools, lead_hours, 1.0, system)
    return chance_up(system, goal.chances(0 * pools.spares), goal.ships)


def steady_state(
    system: Series, pools: Pools, lead_hours: Floats, repair_hours: Floats
) -> SteadyState:
    """Availability, its mean times and each pool's part in the down time.

    >>> pools = Pools.of(installed=1, rate_per_hour=0.001, spares=1)
    >>> state = steady_state(Series(np.arange(1)), pools, np.array([500.0]), np.array([10.0]))
    >>> round(state.supply, 4), round(state.operational, 4), state.mtbcf_hours
    (0.9098, 0.9008, 1000.0)
    """
    if (ships := int(pools.ships.max(initial=1))) > 1:
        one = steady_state(system, pools.on_one_ship(), lead_hours, repair_hours)
        return one.with_supply(supply_availability(system, pools, lead_hours), ships)
    orders, demands, units = Orders(pools, lead_hours), jobs_per_hour(pools), units_per_hour(pools)
    pool_supply, backorders = orders.at_most(_margin(pools)), orders.backorders(pools.spares)
    fill_rate, pool_stops = (
        orders.fill_rate(pools.spares),
        _pool_stops_per_hour(pools, orders, pool_supply),
    )
    waited_for, unmet_per_hour = backorders, units * (1 - fill_rate)
    if (indenture := pools.indenture) is not None:
        families, tops = FamilyOrders.of(pools, indenture, lead_hours), indenture.tops
        pool_supply[tops], backorders = families.up[tops], families.backorders
        waited_for = backorders * families.direct_share
        unmet_per_hour = np.where(indenture.uses > 0, families.unmet_per_hour, unmet_per_hour)
        fill_rate = np.where(indenture.is_assembly, families.in_stock, fill_rate)
    repair_load = _repair_load(system, pools, repair_hours)
    supply, inherent = chance_up(system, pool_supply), 1 / (1 + repair_load.sum())
    operational = supply * inherent

    decisive, wait_loss = _importance(system, pool_supply)
    stops_per_hour = decisive * pool_stops
    if indenture is not None:
        stops_per_hour[indenture.uses > 0] = 0.0
        stops_per_hour += _family_stops_per_hour(pools, indenture, families, decisive)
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
        backorders=backorders,
        fill_rate=fill_rate,
        waiting=waiting,
        repairing=repairing,
        waited_for=float(waited_for.sum()),
        overall_fill_rate=float(max(1 - unmet_per_hour.sum() / units.sum(), 0)) * pools.spares.any()
        if units.any()
        else np.nan,
    )


def uncounted_repair_share(
    system: Series, pools: Pools, lead_hours: Floats, repair_hours: Floats
) -> float:
    """About how much more of the time is lost to repairs on pools with redundancy.

    A position is empty while its part is awaited, and then while it is fitted. So the pool is down
    when backorders and repairs under way together pass N - K. Of a family, only the top's own
    failures are looked at.
    """
    pools = replace(pools.on_one_ship(), indenture=None)
    orders, redundant_units = Orders(pools, lead_hours), pools.installed - pools.required
    counted = stops_at_each_failure(system, pools)
    repairs, none = Orders(pools, np.where(counted, 0.0, repair_hours)), 0 * redundant_units
    fewer = repairs.at_most(none)
    up = fewer * orders.at_most(_margin(pools))
    for count in range(1, int(redundant_units.max(initial=0)) + 1):
        if np.all((count > redundant_units) | (fewer > 1 - 1e-15)):
            break
        so_many = repairs.at_most(np.minimum(count, redundant_units))
        up += (so_many - fewer) * orders.at_most(_margin(pools) - count)
        fewer = so_many
    # Repairs of jobs too large for the redundancy are in the inherent availability already.
    up = np.minimum(up * np.exp(_repair_load(system, pools, repair_hours) * ~counted), 1.0)
    return supply_availability(system, pools, lead_hours) - chance_up(system, up)


def with_pools_in_series(system: Series, pools: Ints) -> Series:
    """Take pools out of the branches and require them outright, which can only lower the chance."""
    rest = system.without(pools)
    return Series(np.union1d(rest.pools, pools), rest.choices)


def _margin(pools: Pools) -> Ints:
    return pools.failures_to_end - 1


def _share_that_stops(pools: Pools) -> Floats:
    """The share of jobs that take more than the redundant units, and so stop the pool."""
    return pools.sizes.chance_above(pools.installed - pools.required)


def _repair_load(system: Series, pools: Pools, repair_hours: Floats) -> Floats:
    """The hours of repair that stop the system, for each hour that it runs."""
    stops_per_hour = (
        jobs_per_hour(pools) * _share_that_stops(pools) * ends_the_system(system, pools)
    )
    load: Floats = stops_per_hour * repair_hours
    return load


def _shares(amounts: Floats) -> Floats:
    shares: Floats = amounts / (amounts.sum() or 1.0)
    return shares


def _importance(system: Series, pool_up: Floats) -> tuple[Floats, Floats]:
    """For each pool, the chance that a working system depends on it, and its part of -log As."""
    snapshot = Snapshot.of_chances(system, pool_up)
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


def _pool_stops_per_hour(pools: Pools, orders: Orders, pool_up: Floats) -> Floats:
    """How often a working pool stops: at a job too large for its redundancy or for its margin."""
    overflows = orders.overflows(_margin(pools), pools.installed - pools.required)
    share = np.divide(overflows, pool_up, out=np.ones(len(pools)), where=pool_up > 0)
    has_redundancy = pools.installed > pools.required
    return jobs_per_hour(pools) * np.where(has_redundancy, share + _share_that_stops(pools), 1.0)


def _family_stops_per_hour(
    pools: Pools, indenture: Indenture, families: FamilyOrders, decisive: Floats
) -> Floats:
    """Without redundancy every job on a member stops its family. With it, the top has the stops."""
    stops, jobs = np.zeros(len(pools)), jobs_per_hour(pools)
    for group in indenture.groups:
        top, is_redundant = group.top, indenture.redundant[group.top] > 0
        each = jobs[group.pool] * group.along_paths(group.share, np.multiply)
        each[is_redundant] = 0.0
        each[:, 0] += (
            is_redundant * families.stops_per_hour[top] / np.maximum(families.up[top], 1e-300)
        )
        np.add.at(stops, group.pool, each * decisive[top, None])
    return stops
