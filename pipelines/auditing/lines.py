"""An audit's advice for each NIIN, with its reason."""

from collections.abc import Sequence

import numpy as np

from sparewise.models import Ints
from sparewise.schemas import counted

from .. import planning
from .results import AuditLine, UnjudgedStock
from .shelf import Shelf

_ORDER = {"add": 0, "offload": 1, "keep": 2}


def audit_lines(
    aboard: planning.SystemModel,
    shelf: Shelf,
    held: Ints,
    rule_held: Ints,
    not_judged: Sequence[UnjudgedStock],
    *,
    is_met: bool,
) -> tuple[AuditLine, ...]:
    """Additions, then offloads, then what is kept: each with its largest amounts first.

    Stock that was not judged and does not change has no line.
    """
    niins, on_hand = aboard.niins, aboard.niins["on_hand"].to_numpy()
    apart = {each.niin: each.reason for each in not_judged}
    is_apart = niins["niin"].is_in(list(apart)).to_numpy()
    rows = np.flatnonzero((held != on_hand) | (held > 0) & ~is_apart)
    amounts = (
        np.where(held == on_hand, held, abs(held - on_hand)) * shelf.terms.unit_amounts[: len(held)]
    )
    rows = rows[np.argsort(-amounts[rows], kind="stable")]
    now, kept, reserved = on_hand[rows], held[rows], aboard.reserved[rows]
    other = np.where(kept == now, kept - 1, now)
    risks = _risks(shelf, rows, kept - reserved), _risks(shelf, rows, other - reserved)
    forced = (shelf.aboard + shelf.terms.fewest)[rows] * (shelf.terms.fewest[rows] > 0) + reserved

    lines, roles = [], _roles(aboard)
    sealed = set(niins["niin"].filter(aboard.is_sealed))
    columns = (now, kept, rule_held[rows], reserved, forced, *risks)
    figures = zip(*(column.tolist() for column in columns), strict=True)
    for (niin, name, cost, pack), (was, holds, rule, planned, least, risk, other_risk) in zip(
        niins[rows].select("niin", "nomenclature", "unit_cost", "pack_size").rows(),
        figures,
        strict=True,
    ):
        if not is_met:
            reason = "Nothing comes off while the target is out of reach."
        elif niin in sealed:
            reason = "The crew cannot change it, so its assembly is swapped instead."
        elif holds > was and least > planned and holds <= least:
            reason = "The stock is below its minimum."
        elif holds < was and niin in apart:
            reason = f"More is not needed. {apart[niin]}"
        else:
            reason = _reason(was, holds, risk, other_risk) + roles.get(niin, "")
        if holds > was and (pack or 1) > 1:
            reason = f"{reason} It comes in packs of {pack:,}."
        lines.append(
            AuditLine(
                niin=niin,
                nomenclature=name,
                action="keep" if holds == was else "add" if holds > was else "offload",
                on_hand=was,
                held=holds,
                item_rule=rule,
                unit_cost=cost or None,
                reason=f"Planned use takes {counted(planned, 'unit')}. {reason}"
                if planned
                else reason,
            )
        )
    return tuple(sorted(lines, key=lambda line: _ORDER[line.action]))


def _roles(model: planning.SystemModel) -> dict[str, str]:
    """What to add to the reason for each member of a family."""
    if (uses := model.assemblies) is None:
        return {}
    names = model.niins["niin"]
    parts = dict.fromkeys(names.gather(uses.part), " After that a spare of its assembly goes in.")
    return parts | dict.fromkeys(names.gather(uses.assembly), " It also covers its parts.")


def _risks(shelf: Shelf, rows: Ints, stock: Ints) -> np.ndarray:
    """Each pool's own chance of running out. NaN where it has none, or lacks its planned use."""
    if shelf.is_simulated or not len(rows):
        return np.full(len(rows), np.nan)
    chances = shelf.goal.pool_probability(rows, np.maximum(stock, 0))
    if shelf.goal.families is not None:
        chances[shelf.goal.families.indenture.is_assembly[rows]] = np.nan
    return np.where(stock < 0, np.nan, 1 - chances)


def _reason(was: int, holds: int, risk: float, other_risk: float) -> str:
    """`other_risk` is with the stock aboard or, if that is kept, with one fewer."""
    if not other_risk >= 0 or not risk >= 0:
        if holds < was:
            return "The target holds without these."
        return "The target needs these." if holds > was else "The target needs this stock."
    if holds == was:
        return f"Its risk of running out is {_risk(risk)}, and {_risk(other_risk)} with one fewer."
    if holds > was:
        return f"Its risk of running out falls from {_risk(other_risk)} to {_risk(risk)}."
    return f"With {holds:,} its risk of running out is {_risk(risk)}, which the target allows."


def _risk(risk: float) -> str:
    return "under 0.01%" if risk < 1e-4 else f"{risk:.2%}" if risk < 0.1 else f"{risk:.0%}"
