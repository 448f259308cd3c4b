"""Small random systems with given MTBFs, and their best stocks by brute force."""

import itertools
from dataclasses import dataclass

import numpy as np
from scipy.stats import poisson

HOURS, TARGET, DEEPEST = 2160, 0.85, 11


@dataclass(frozen=True)
class Kit:
    """Four parts. With `either`, the last two are alternatives."""

    name: str
    mean: np.ndarray
    cost: np.ndarray
    pack: np.ndarray
    aboard: np.ndarray
    either: bool

    @classmethod
    def drawn(cls, seed):
        rng = np.random.default_rng(seed)
        return cls(
            f"KIT-{seed}",
            mean=HOURS / rng.integers(1500, 20_000, 4),
            cost=rng.integers(1, 60, 4),
            pack=rng.choice([1, 1, 2, 3], 4),
            aboard=rng.integers(0, 6, 4),
            either=seed % 3 == 0,
        )

    def probability(self, stocks):
        up = poisson.cdf(stocks, self.mean)
        if not self.either:
            return up.prod(axis=-1)
        return up[..., 0] * up[..., 1] * (1 - (1 - up[..., 2]) * (1 - up[..., 3]))

    def stocks_that_last(self, aboard):
        """Every stock that whole packs can make and that reaches the target, with its purchases."""
        stocks = np.array(list(itertools.product(range(DEEPEST), repeat=4)))
        bought = np.maximum(stocks - aboard, 0)
        kept = (bought % self.pack == 0).all(axis=1) & (self.probability(stocks) >= TARGET)
        return stocks[kept], bought[kept]

    def vector(self, by_niin):
        return np.array([by_niin.get(f"P{part}", 0) for part in range(4)])


def tables(kits):
    found = {
        "parts": ["system,block_id,niin,quantity,unit_cost,pack_size"],
        "rbd": ["system,block_id,parent_id,children_required"],
        "failure_metrics": ["system,niin,mtbf_hours"],
        "stock": ["system,niin,on_hand"],
    }
    for kit in kits:
        blocks = ["TOP,,", f"PAIR,TOP,{1 if kit.either else 2}", "B2,PAIR,", "B3,PAIR,"]
        found["rbd"] += [f"{kit.name},{block}" for block in blocks]
        for part, block in enumerate(["TOP", "TOP", "B2", "B3"]):
            key = f"{kit.name},P{part}"
            found["parts"].append(f"{kit.name},{block},P{part},1,{kit.cost[part]},{kit.pack[part]}")
            found["failure_metrics"].append(f"{key},{HOURS / kit.mean[part]:.0f}")
            found["stock"].append(f"{key},{kit.aboard[part]}")
    return {name: "\n".join(rows) for name, rows in found.items()}
