"""Each oddity that a fit can find in the data, with its one treatment."""

from ..store import Database
from .results import Finding

TREATMENTS = {
    "rejected_row": "Bad rows set aside at loading, and listed in core.rejects",
    "event_outside_window": "Events left out because they fall outside their asset's window",
    "event_on_unknown_asset": "Events left out because their asset has no window of observation",
    "event_without_copy": "Events counted in the rate, but in no life, for want of a position",
    "asset_without_events": "Assets that the log never names, taken to have had no failure",
    "overlapping_window": "Asset windows that overlap another; the shared time counts once",
    "bad_meter_reading": "Meter readings that fall or outrun the calendar; duty cycle is used",
    "overlapping_stay": "Stays that overlap another of the same serial or position, kept whole",
    "failure_at_age_zero": "Failures at age zero, counted in the rate but in no life fit",
    "failed_before_removal": "Stays ended at failed_on, although the part was last seen later",
    "failed_after_removal": "Stays ended at failed_on, although that is after removed_on",
    "lookalike_events": "Differing events of one asset, NIIN and day in two files; all count",
    "stay_before_window": "Stays that start before their asset's window, counted from their start",
    "period_past_as_of": "Periods left out, with their failures, because they run past --as-of",
    "future_date": "Dates in the future, taken as they stand; correct them or give --as-of",
    "several_sources": "NIINs with failures in several tables; only the most detailed is used",
    "failures_without_exposure": "NIINs whose failures give no rate, because no time is recorded",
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
            examples=tuple(dict.fromkeys(row["examples"])),
        )
        for row in database.rows("rates/finding_counts")
    ]
