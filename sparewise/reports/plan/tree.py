"""The block tree as rows in reading order, with each block's share of the risk."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from .record import PlanRecord, Structure
from .risk import Risk

_MOST_WEAK, _CHILDREN_SHOWN = 5, 6


@dataclass(eq=False)
class _Block:
    """`own_share` is that of its own parts; `share` includes the blocks below it."""

    row: dict[str, Any]
    children: list["_Block"] = field(default_factory=list)
    parts: list[tuple[float, str]] = field(default_factory=list)
    own_share: float = 0.0
    share: float = 0.0
    is_weak: bool = False
    holds_weak: bool = False


def tree_view(record: PlanRecord, risk: Risk) -> list[dict[str, Any]] | None:
    """Each item opens a `branch` or a fold of `more` blocks, is a `leaf`, or is the `end` of one.

    The list is flat because a tree can be deeper than a template can recurse.
    """
    if record.structure is None or record.structure.blocks.is_empty():
        return None
    pending: list[_Block | dict[str, Any]] = _folded(_roots(record.structure, risk.shares))[::-1]
    items = []
    while pending:
        block = pending.pop()
        if isinstance(block, dict):
            items.append(block)
            continue
        items.append(_item(record, block))
        if block.children:
            pending += [{"kind": "end"}, *_folded(block.children)[::-1]]
    return items


def _roots(structure: Structure, shares: dict[str, float]) -> list[_Block]:
    blocks = {row["block_id"]: _Block(row) for row in structure.blocks.iter_rows(named=True)}
    places = structure.placements.select("niin", "block_id", "operating_copies").rows()
    operating: dict[str, float] = defaultdict(float)
    for niin, _, units in places:
        operating[niin] += units
    for niin, block_id, units in places:
        if block_id in blocks and niin in shares:
            share = shares[niin] * units / operating[niin]
            blocks[block_id].parts.append((share, niin))
            blocks[block_id].own_share += share

    with_parts = sorted((b for b in blocks.values() if b.parts), key=lambda b: -b.own_share)
    average = sum(block.own_share for block in with_parts) / max(len(with_parts), 1)
    for block in with_parts[:_MOST_WEAK]:
        block.is_weak = block.own_share > 1.001 * average

    roots: list[_Block] = []
    for block in reversed(blocks.values()):  # Children come before their parent.
        block.share += block.own_share
        parent = blocks.get(block.row["parent_id"])
        (parent.children if parent else roots).append(block)
        if parent:
            parent.share += block.share
            parent.holds_weak |= block.is_weak or block.holds_weak
    return roots


def _folded(blocks: list[_Block]) -> list[_Block | dict[str, Any]]:
    """The largest shares first, with a long tail behind one line."""
    blocks = sorted(blocks, key=lambda block: (-block.share, block.row["block_id"]))
    head, tail = blocks[:_CHILDREN_SHOWN], blocks[_CHILDREN_SHOWN:]
    head += [block for block in tail if block.is_weak or block.holds_weak]
    tail = [block for block in tail if not (block.is_weak or block.holds_weak)]
    if len(tail) < 3:
        return [*head, *tail]
    more = {"kind": "more", "count": len(tail), "share": sum(block.share for block in tail)}
    return [*head, more, *tail, {"kind": "end"}]


def _item(record: PlanRecord, block: _Block) -> dict[str, Any]:
    leading = [record.named(niin) for _, niin in sorted(block.parts, reverse=True)[:2]]
    others = len(block.parts) - len(leading)
    return {
        "kind": "branch" if block.children else "leaf",
        "block_id": block.row["block_id"],
        "name": block.row["name"] or "",
        "redundancy": _redundancy(block),
        "parts": "; ".join(leading) + (f"; and {others:,} more" if others else ""),
        "share": round(block.share, 9),
        "is_weak": block.is_weak,
        "is_open": block.holds_weak or block.row["parent_id"] is None,
    }


def _redundancy(block: _Block) -> str:
    row, phrases = block.row, []
    if row["required"] < row["installed"]:
        others = "rest on standby" if row["is_standby"] else "all running"
        phrases.append(f"needs {row['required']:,} of {row['installed']:,}, {others}")
    elif row["installed"] > 1:
        phrases.append("needs both" if row["installed"] == 2 else f"needs all {row['installed']:,}")
    if row["standby_rate"] and row["is_standby"] and row["required"] < row["installed"]:
        phrases.append(f"waiting units fail at {100 * row['standby_rate']:g}% of the rate")
    if row["common_cause"] and row["installed"] > 1:
        phrases.append(f"{100 * row['common_cause']:g}% common cause")
    if row["children_required"] and row["children_required"] < len(block.children):
        phrases.append(f"needs {row['children_required']:,} of its {len(block.children):,} blocks")
    return "; ".join(phrases)
