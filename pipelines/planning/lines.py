"""A list's lines, buying order and trade-off curve, by NIIN."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

import numpy as np
import polars as pl
from scipy.sparse import csr_array, vstack

from sparewise.models import BuyingPath, Floats, Ints

from .allocation import curve_beyond
from .results import Purchase, SparesLine, TradeoffPoint
from .system_model import SystemModel


def buy_order(
    model: SystemModel, path: BuyingPath, added: Ints, before: float, after: float
) -> tuple[Purchase, ...]:
    """The path's steps as purchases, from the probability `before` to that `after` them all.

    What planned use takes comes first. Nothing bought is ever given back.
    A step of several NIINs shows its gain at the last of them.
    """
    names, purchases = model.niins["niin"].to_list(), list[Purchase]()
    level, bought = (np.zeros_like(added) + model.bought).tolist(), [0] * len(added)
    wanted = (added + model.bought).tolist()

    def buy(pools: Iterable[int], up_to: list[int], reached: float) -> None:
        earlier = purchases[-1].probability if purchases else before
        pools = [pool for pool in pools if up_to[pool] > bought[pool]]
        for pool in pools:
            purchases.append(
                Purchase(
                    step=len(purchases) + 1,
                    niin=names[pool],
                    spares=up_to[pool] - bought[pool],
                    probability=min(max(reached, earlier) if pool == pools[-1] else earlier, after),
                )
            )
            bought[pool] = up_to[pool]

    buy(range(len(added)), level, before)
    changed, changes = path.changes.indices.tolist(), path.changes.data.tolist()
    steps = zip(pairwise(path.changes.indptr.tolist()), path.probability.tolist(), strict=True)
    for (start, end), reached in steps:
        for entry in range(start, end):
            level[changed[entry]] += changes[entry]
        buy(sorted(changed[start:end]), level, reached)
    buy(range(len(added)), wanted, after)
    return (*purchases[:-1], *(replace(last, probability=after) for last in purchases[-1:]))


def tradeoff(
    model: SystemModel, path: BuyingPath, unit_amounts: Floats, plan_probability: float
) -> tuple[TradeoffPoint, ...]:
    reached = min(max(plan_probability, model.settings.probability), 0.99 * path.probability[-1])
    path = curve_beyond(path, unit_amounts, reached)
    if np.any(model.bought):
        first = csr_array(path.changes[[0]].toarray() + model.bought)
        path = replace(path, changes=vstack([first, path.changes[1:]], format="csr"))
    names, changes = model.niins["niin"].to_list(), path.changes
    totals = path.totals(unit_amounts) * model.lists
    counts = path.totals(np.ones(len(unit_amounts))) * model.lists
    return tuple(
        TradeoffPoint(
            total=round(float(totals[point]), 6),
            total_spares=int(counts[point]),
            probability=float(path.probability[point]),
            changes=dict(
                sorted(
                    (names[changes.indices[entry]], int(changes.data[entry]))
                    for entry in range(changes.indptr[point], changes.indptr[point + 1])
                )
            ),
        )
        for point in range(len(totals))
    )


def spares_lines(
    model: SystemModel,
    added: Ints,
    probability_lost: Floats,
    added_at_point_rates: Ints | None,
    purchases: tuple[Purchase, ...],
) -> tuple[SparesLine, ...]:
    """One line for each NIIN with spares, in the order in which each is first bought."""
    count = len(model.niins)
    order = dict.fromkeys(purchase.niin for purchase in purchases)
    priority = {niin: rank for rank, niin in enumerate(order, start=1)}
    extra = None if added_at_point_rates is None else (added - added_at_point_rates)[:count]
    price = pl.when(pl.col("unit_cost") > 0).then("unit_cost")
    lines = (
        model.niins.with_columns(
            spares=(added + model.bought)[:count],
            on_hand=pl.col("on_hand") - (0 * added + model.bought)[:count],
            planned_use=model.planned_per_hour * model.settings.hours,
            probability_lost=probability_lost[:count],
            uncertainty_spares=extra,
        )
        .filter(pl.col("spares") > 0)
        .with_columns(
            unit_cost=price,
            total_cost=(price * pl.col("spares") * model.lists).round(6),
            priority=pl.col("niin").replace_strict(priority, return_dtype=pl.Int64),
        )
        .sort("priority")
        .select(SparesLine.__dataclass_fields__.keys())
    )
    return tuple(SparesLine(**line) for line in lines.iter_rows(named=True))
