"""Each oddity that a fit can find in the data, with its one treatment."""

from ..store import Database
from .results import Finding

TREATMENTS = {
    "overlapping_period": "Periods left out because they overlap those that cover more time",
    "undated_period": "Undated rows left out because dated or newer ones exist",
    "period_without_rate": "Periods left out for want of energised hours or a usable count",
    "total_failures_only": "Periods that give only total failures, all taken as critical",
    "critical_failures_only": "Periods that give only critical failures, taken as the total",
    "mtbf_disagrees": "MTBFs ignored in favour of counts that differ from them by over 5%",
    "several_mtbfs": "Differing MTBFs of one NIIN, averaged as rates",
    "no_impact_row": "Parts with no impact row, modelled as critical",
    "impact_without_part": "Impact rows ignored because they match no part in its block",
    "part_without_block": "Parts that name no block, placed in series at the top",
    "blocks_without_diagram": "Parts put in series because their blocks have no rbd table",
    "amounts_disagree": "Rows that differ on a NIIN's cost, weight or volume; the highest is used",
    "copies_disagree": "NIINs whose parts_per_system differs from the block tree, which is used",
    "not_in_parts": "NIINs with records but no row in the parts list, so not planned for",
    "stock_not_in_parts": "Stock ignored because its NIIN is not in the parts list",
}


def summarise_findings(database: Database, system: str) -> list[Finding]:
    return [
        Finding(
            system=system,
            finding=row["finding"],
            count=row["count"],
            treatment=TREATMENTS[row["finding"]],
            examples=tuple(row["examples"]),
        )
        for row in database.rows("rates/finding_counts")
    ]
