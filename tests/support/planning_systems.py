"""Small made-up systems, one for each kind of question, and their true chances."""

import itertools
from dataclasses import replace
from datetime import date, timedelta
from functools import cache

import numpy as np

from sparewise.pipelines import planning, store
from sparewise.schemas import SparesSettings

from .block_trees import Node, cannibalised_probability, in_place_probability, scenario
from .folders import write_folder
from .markov import chain_survival, running_units

HOURS = 90 * 24
NIINS = "ABCD"
MTBF_HOURS = np.array([3000, 5000, 2500, 9000])
PRICES = np.array([100.5, 35, 260, 12.25])
WEIGHTS = np.array([1, 9, 2, 4.0])
VOLUMES = np.array([7, 1, 1, 3.0])

TREES = {
    "SHOP": Node(children=(Node((0, 1, 1)), Node((2,), installed=2), Node((3,)))),
    "EITHER": Node((3,), (Node((0,)), Node((1, 1)), Node((2,))), choose=2),
    "SHARED": Node((3,), (Node((0, 1)), Node((0, 2))), choose=1),
    "TRAINS": Node((3,), (Node((0, 1), installed=2), Node((2,)))),
}
COUNTS = {"A": (3, 9000), "B": (1, 8000)}


def write_systems(folder):
    """TREES have given MTBFs. THIN and THIN-EITHER have COUNTS. In WEAR, the seal wears out."""
    parts = ["system,block_id,niin,quantity,unit_cost,weight,volume"]
    rbd = ["system,block_id,parent_id,installed,required,children_required"]
    metrics = ["system,niin,mtbf_hours,critical_failures,energized_hours"]
    trees = TREES | {
        "THIN": Node((0, 1)),
        "THIN-EITHER": Node(children=(Node((0,)), Node((1,))), choose=1),
    }
    for system, top in trees.items():
        for block, node in [("TOP", top), *((f"S{i}", c) for i, c in enumerate(top.children))]:
            parent = "" if node is top else "TOP"
            rbd.append(f"{system},{block},{parent},{node.installed},1,{node.choose or ''}")
            parts += [
                f"{system},{block},{NIINS[p]},{node.parts.count(p)},{PRICES[p]},{WEIGHTS[p]},"
                f"{VOLUMES[p]}"
                for p in sorted(set(node.parts))
            ]
        if system in TREES:
            metrics += [f"{system},{n},{mtbf},," for n, mtbf in zip(NIINS, MTBF_HOURS, strict=True)]
        else:
            metrics += [f"{system},{n},,{count},{hours}" for n, (count, hours) in COUNTS.items()]
    parts += ["UNPRICED,,A,1,10,,", "UNPRICED,,B,1,0,,", "UNPRICED,,C,1,,,"]
    metrics += [f"UNPRICED,{niin},5000,," for niin in "ABC"]
    parts += ["WEAR,,SEAL,2,10,,", "WEAR,,CARD,1,10,,"]
    metrics += ["WEAR,CARD,30000,,"]
    tables = {"parts": parts, "rbd": rbd, "failure_metrics": metrics, "installations": _seals()}
    return write_folder(folder, **{name: "\n".join(rows) for name, rows in tables.items()})


def _seals():
    """Lives of about 300 days, back from ages of 20 and 40 days on NEW and 200 and 260 on OLD."""
    rng, end = np.random.default_rng(1), date(2025, 12, 31)
    rows = ["system,niin,asset,position,installed_on,removed_on,failed"]
    for asset, position, age in [("NEW", 1, 20), ("NEW", 2, 40), ("OLD", 1, 200), ("OLD", 2, 260)]:
        start, place = end - timedelta(age), f"WEAR,SEAL,{asset},P{position}"
        rows.append(f"{place},{start},,false")
        for days in np.ceil(330 * rng.weibull(3.5, 15)):
            rows.append(f"{place},{start - timedelta(days)},{start},true")
            start -= timedelta(days)
    return [*rows, f"WEAR,SEAL,OLD,P3,{end - timedelta(5)},{end},false"]


def stored_inputs(system):
    with store.read_store(store.store_path(None)) as database:
        return planning.read_inputs(database, system, SparesSettings())


def counts(spares):
    return np.array([spares.get(niin, 0) for niin in NIINS])


def true_probability(system, spares, *, hours=HOURS, cannibalize=True):
    top = TREES[system]
    case = replace(scenario(top, 1 / MTBF_HOURS), spares=np.asarray(spares))
    return (cannibalised_probability if cannibalize else in_place_probability)(top, case, hours)


@cache
def every_list(system, most=7):
    """Every list of SHOP or EITHER with up to `most` of each NIIN, and its probability."""
    lists = np.array(list(itertools.product(range(most + 1), repeat=4)))
    pools = [(1, 1, 1), (2, 2, 2), (2, 1, 2) if system == "SHOP" else (1, 1, 1), (1, 1, 1)]
    a, b, c, d = (
        np.array(
            [
                chain_survival(running_units(*copies, spares, "replace"), HOURS / MTBF_HOURS[p])
                for spares in range(most + 1)
            ]
        )[lists[:, p]]
        for p, copies in enumerate(pools)
    )
    return lists, d * (a * b * c if system == "SHOP" else a * b + a * c + b * c - 2 * a * b * c)
