"""What does an audit save against the item rule?    python benchmarks/audit_study.py [SET ...]

The sets are raf and refinery, in the kits of field_study.py. Every list is made from the earlier
months and played against the later quarters. An audit is set against the item rule at the
protection that survives as many of those quarters, so neither gains from a forecast that is wrong.
"""

import argparse
import os
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
from field_study import MONTHLY, load_kits, read_monthly

from sparewise.models import units_quantile
from sparewise.pipelines import auditing, fitting, planning
from sparewise.schemas import AuditSettings

DAYS, KIT_SIZE = 91.3, 100
TARGETS = (0.7, 0.85, 0.95)
PROTECTIONS = (0.9, 0.95, *(1 - np.geomspace(0.02, 0.0001, 24)).tolist())
ABOARD_PROTECTION, OFFLOAD_TARGET = 0.999, 0.85
RESAMPLES = 2000


def lists_of(db: Path, kit: str) -> Iterator[tuple[str, Mapping[str, int]]]:
    """The rule's list at each protection, and then the audits' lists."""
    settings = AuditSettings(days=DAYS, protection=ABOARD_PROTECTION)
    with fitting.fitted_store(db, {kit: settings}) as database:
        inputs = planning.read_inputs(database, kit, settings)
    model = planning.build_model(inputs, settings)
    for protection in PROTECTIONS:
        held = units_quantile(model.pools, settings.hours, protection)
        yield f"rule {protection}", dict(zip(model.niins["niin"], held.tolist(), strict=True))
    for target in TARGETS:
        audit = auditing.audit_stock(inputs, settings.model_copy(update={"probability": target}))
        yield f"Free to buy, {target:.0%}", audit.add
    # Buying up to the rule's list from an empty shelf keeps what offloading from it would keep.
    aboard = dict.fromkeys(model.niins["niin"], 0) | audit.item_rule.spares
    within = settings.model_copy(update={"probability": OFFLOAD_TARGET, "max_spares": aboard})
    audit = auditing.audit_stock(inputs, within)
    name = f"Offloading from the rule at {ABOARD_PROTECTION:.1%}, {OFFLOAD_TARGET:.0%}"
    yield name, audit.add if audit.feasible else aboard


def play(work: Path, folder: Path, name: str, every: int) -> tuple[list[str], np.ndarray]:
    """The lists' names, and by kit and list the share of quarters survived and the cost."""
    records, (niins, prices, demand) = MONTHLY[name], read_monthly(folder, name)
    months, count = records.months_fitted, records.items // KIT_SIZE
    later = demand[:, months : months + 3 * records.quarters_played]
    quarters, price = later.reshape(len(niins), -1, 3).sum(2), np.array(prices, dtype=np.float64)
    outcomes = []
    for number in range(0, count, every):
        kit, items = f"KIT-{number + 1}", range(number, records.items, count)
        lists = dict(lists_of(load_kits(work / kit, folder, name, {kit: items}, months), kit))
        held = np.array([[each.get(niins[item], 0) for item in items] for each in lists.values()])
        survived = (quarters[items] <= held[:, :, None]).all(1).mean(1)
        outcomes.append(np.column_stack([survived, held @ price[items]]))
    return list(lists), np.array(outcomes)


def rule_cost(rule: np.ndarray, delivered: float) -> float:
    """The least cost at which the rule delivers this, between the two protections that bracket it.

    If none does, that of the highest, which understates the saving.
    """
    shares, first = np.unique(rule[:, 0].round(9), return_index=True)
    return float(np.exp(np.interp(delivered, shares, np.log(rule[first, 1]))))


def savings(outcomes: np.ndarray) -> np.ndarray:
    """Each audit's saving as a share of the rule's cost, over these kits together."""
    rule, audits = np.split(outcomes.mean(0), [len(PROTECTIONS)])
    return np.array([1 - cost / rule_cost(rule, delivered) for delivered, cost in audits])


def table_rows(name: str, lists: list[str], outcomes: np.ndarray) -> Iterator[str]:
    rule, audits = np.split(outcomes.mean(0), [len(PROTECTIONS)])
    kits = np.random.default_rng(0).integers(0, len(outcomes), (RESAMPLES, len(outcomes)))
    low, high = np.quantile([savings(outcomes[each]) for each in kits], [0.05, 0.95], axis=0)
    records = f"{name}, {len(outcomes)} kits"
    yield f"| {records} | Item rule at 90% | {rule[0, 0]:.1%} | {rule[0, 1]:,.0f} | | |"
    for label, (delivered, cost), saving, least, most in zip(
        lists[len(PROTECTIONS) :], audits, savings(outcomes), low, high, strict=True
    ):
        yield (
            f"| | {label} | {delivered:.1%} | {cost:,.0f} | {rule_cost(rule, delivered):,.0f} "
            f"| {saving:.0%} ({least:.0%} to {most:.0%}) |"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", default=[*MONTHLY])
    parser.add_argument("--every", type=int, default=1, help="Take only every Nth kit.")
    flags, folder = parser.parse_args(), Path(os.environ["SPAREWISE_FIELD_DATA"])
    print("| Records | List | Delivered | Mean cost | The rule, delivering as much | Saving |")
    print("|---" * 6 + "|")
    for name in flags.sets:
        with tempfile.TemporaryDirectory() as work:
            lists, outcomes = play(Path(work), folder, name, flags.every)
        print(*table_rows(name, lists, outcomes), sep="\n", flush=True)


if __name__ == "__main__":
    main()
