"""The simulator beside the exact engine, and beside formulas where there is no exact engine."""

from math import exp
from pathlib import Path

import numpy as np
from markdown_table import table
from scipy.special import pdtr

import sparewise
from sparewise.models import BlockTree, simulation
from sparewise.pipelines import planning, store
from sparewise.schemas import SparesSettings

REPLICATIONS = 10_000
HEADER = ["Exact", "Simulated", "Standard error", "Errors apart"]


def section(scratch: Path) -> str:
    return f"""
## Simulation

The [simulator](simulation.md#simulation) shares no mathematics with the exact engine. Each row is
{REPLICATIONS:,} replications from a seed of its own.

{table(["The radar's chance of 90 days, with its plan", *HEADER], _radar(scratch))}

These cases are made up, and small enough to work by hand. Times are in units of the horizon.

{table(["Case", "Formula", *HEADER], _by_hand())}
"""


def _compared(exact: float, simulated: float, error: float) -> list[str]:
    return [
        f"{exact:.4f}",
        f"{simulated:.4f}",
        f"{error:.4f}",
        f"{(simulated - exact) / error:+.1f}",
    ]


def _radar(scratch: Path) -> list[list[str]]:
    db = scratch / "radar.duckdb"
    sparewise.ingest(Path(__file__).parents[2] / "sample_data" / "radar", db=db)
    sparewise.fit(db=db)
    with store.read_store(db) as database:
        inputs = planning.read_inputs(database, "SPY-1D", SparesSettings())
    cases = {
        "No spares": {"budget": 0},
        "One ship, `replace`": {},
        "One ship, `hold`": {"policy": "hold"},
        "Three ships, unpooled": {"ships": 3},
        "Three ships, pooled": {"ships": 3, "pooled": True},
        "Other sources, for a target of 65%": {"observed_mdbcf": 86, "probability": 0.65},
    }
    rows = []
    for seed, (name, options) in enumerate(cases.items()):
        settings = SparesSettings(verify=True, replications=REPLICATIONS, seed=seed, **options)
        plan = planning.plan_spares(inputs, settings)
        check = plan.verification
        rows.append([name, *_compared(plan.probability, check.probability, check.standard_error)])
    return rows


def _by_hand() -> list[list[str]]:
    # A block is (parent, installed, required, standby, children required); a part (block, NIIN).
    single, either = (-1, 1, 1, False, 0), [(-1, 1, 1, False, 1), *[(0, 1, 1, False, 0)] * 2]
    pair, branches = [(0, 0), (0, 1)], [(1, 0), (1, 1), (2, 0), (2, 2)]
    aged = {0: simulation.Ages(np.array([1.0]), np.array([0]), np.array([1]))}
    cases = [
        (
            "18,688 units in series with 254 spares, 238 failures expected",
            "Poisson",
            pdtr(254, 238),
            _scenario([(-1, 18_688, 18_688, False, 0)], [(0, 0)], 238 / 18_688, spares=254),
        ),
        (
            "Either of two branches, each with a shared NIIN and its own, all at rate 0.5",
            "(1 - (1 - e^-0.5)^2)^2",
            (1 - (1 - exp(-0.5)) ** 2) ** 2,
            _scenario(either, branches, 0.5),
        ),
        (
            "The same with no cannibalisation",
            "1 - (1 - e^-1)^2",
            1 - (1 - exp(-1)) ** 2,
            _scenario(either, branches, 0.5, cannibalize=False),
        ),
        (
            "A standby pair of blocks of two NIINs at rate 0.5, no cannibalisation",
            "2 e^-1",
            2 * exp(-1),
            _scenario([(-1, 2, 1, True, 0)], pair, 0.5, cannibalize=False),
        ),
        (
            "A part of age 1 with a Weibull shape of 3 and a scale of 2",
            "e^(0.125 - 1)",
            exp(0.125 - 1),
            _scenario([single], [(0, 0)], 0.5, weibull_shape=3, ages=aged),
        ),
    ]
    outcomes = [simulation.simulate(case[-1], 1, REPLICATIONS, i) for i, case in enumerate(cases)]
    return [
        [name, formula, *_compared(exact, outcome.probability, outcome.standard_error)]
        for (name, formula, exact, _), outcome in zip(cases, outcomes, strict=True)
    ]


def _scenario(
    blocks: list[tuple[int, ...]],
    parts: list[tuple[int, int]],
    rate: float,
    spares: int = 0,
    weibull_shape: float = 1,
    **rules: object,
) -> simulation.Scenario:
    block, pool = np.array(parts).T
    each = np.ones(pool.max() + 1, dtype=np.int64)
    return simulation.Scenario(
        tree=BlockTree(*np.array(blocks).T, block, pool, np.ones_like(pool)),
        rate_per_hour=each * rate,
        rate_shape=each * np.inf,
        weibull_shape=each * float(weibull_shape),
        spares=each * spares,
        **rules,
    )
