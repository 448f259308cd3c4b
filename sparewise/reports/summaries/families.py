"""Each family of a plan, and why the assembly or its parts were chosen."""

from collections.abc import Sequence
from itertools import groupby

from sparewise.pipelines import planning
from sparewise.schemas import counted

from ..figures import amount, percent
from .tables import Cell, Table, percent_cell

Family = Sequence[planning.FamilyLine]


def families_of(lines: Sequence[planning.FamilyLine]) -> list[Family]:
    return [list(own) for _, own in groupby(lines, lambda line: line.family_niin)]


def why_chosen(family: Family, measure: str) -> str:
    top, *parts = family
    has_parts = any(part.spares and not part.is_shared for part in parts)
    if not top.spares and not has_parts:
        if any(line.on_hand or line.spares for line in family):
            return "Add nothing: what is on the shelf covers it well enough."
        return "Add nothing: the same outlay removes more risk elsewhere."

    def shown(total: float) -> str:
        if measure == "count":
            return counted(round(total), "spare")
        return amount(total) + ("" if measure == "cost" else f" in {measure}")

    others = []
    if has_parts:
        alone = top.assembly_only_total
        others.append(
            "The assembly alone cannot do as well within its limit."
            if alone is None
            else f"The assembly alone would take {shown(alone)}."
        )
    if top.spares and parts:
        alone = top.parts_only_total
        others.append(
            _why_parts_fall_short(family)
            if alone is None
            else f"Parts alone would take about {shown(alone)}."
        )
    choice = "both" if top.spares and has_parts else "the assembly" if top.spares else "parts"
    return " ".join([f"Add {choice}, for {shown(top.total or 0)}.", *others])


def _why_parts_fall_short(family: Family) -> str:
    whole = sum(line.expected_failures for line in family)
    needing = {family[0].niin}
    for line in family[1:]:
        if not line.crew_replaceable and line.parent_niin in needing:
            needing.add(line.niin)
    share = sum(line.expected_failures for line in family if line.niin in needing) / (whole or 1)
    if not share:
        return "Parts alone cannot do as well within their limits."
    return f"Parts alone cannot do as well: {share:.0%} of the failures need the whole assembly."


def families_table(plan: planning.SparesResult) -> Table | None:
    rows = [
        [
            Cell(top.niin, note=top.nomenclature),
            percent_cell(top.probability or 0),
            top.spares,
            ", ".join(f"{p.spares:,}\xa0\xd7\xa0{p.niin}" for p in parts if p.spares) or None,
            why_chosen([top, *parts], plan.minimize),
        ]
        for top, *parts in families_of(plan.families)
        if parts
    ]
    header = ["Assembly", "Chance", "Assemblies added", "Parts added", "Why"]
    return Table(header, rows) if rows else None


def members_table(lines: Sequence[planning.FamilyLine], most: int | None = None) -> Table:
    rows = [
        [
            "\xb7\xa0" * (line.level - 1) + line.niin,
            line.nomenclature,
            _how_repaired(line),
            *(line.expected_failures, line.on_hand, line.spares),
        ]
        for line in lines[:most]
    ]
    header = ["NIIN", "Name", "When it fails", "Own failures expected", "On hand", "Add"]
    return Table(header, rows, brief_rows=30).without_blank_columns()


def _how_repaired(line: planning.FamilyLine) -> str:
    how = "The crew changes it" if line.crew_replaceable else f"{line.parent_niin} is swapped"
    return f"{how}; shelf shared" if line.is_shared else how


def family_sentence(family: Family, measure: str) -> str:
    top = family[0]
    lasting = f"The family of {top.niin} lasts with a chance of {percent(top.probability)}."
    return f"{lasting} {why_chosen(family, measure)}"
