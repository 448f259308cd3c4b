"""Notices about the records behind the rates and lives.

A finding is a notice about particular rows, which the scripts in `sql/rates` record by its code.
"""

from .kinds import Effect, declare

TREATMENTS: dict[str, str] = {}
"""What the fit does about each finding, by its code."""


def _finding(code: str, effect: Effect, treatment: str, remedy: str) -> None:
    TREATMENTS[code] = treatment
    declare(code, effect, treatment + " ({count:,}): {examples}", remedy)


_finding(
    "event_outside_window",
    "too_few",
    "Events left out because they fall outside their asset's observation period",
    "Correct their dates, or widen observed_from and observed_to in the assets table.",
)
_finding(
    "event_on_unknown_asset",
    "too_few",
    "Events left out because their asset has no observation period",
    "Add the asset to the assets table, or correct its name.",
)
_finding(
    "event_outside_fitment",
    "either",
    "Failures on an asset or a date at which the parts list does not fit the part, counted with "
    "no time of their own",
    "Correct asset, fitted_from or fitted_to in the parts list, or the asset or date in the log.",
)
_finding(
    "lives_cut_by_refit",
    "none",
    "NIINs whose lives are not read from the log of an asset that lost some of their units",
    "To fit their wear-out from those assets too, load an installations table.",
)
_finding(
    "event_without_copy",
    "none",
    "Events counted in the rate, but in no life, for want of a position",
    "Give each a position or a serial, and a quantity of 1.",
)
_finding(
    "asset_without_events",
    "none",
    "Assets that the log never names, taken to have had no failure",
    "If the log does not cover them, remove them from the assets table or load their records.",
)
_finding(
    "silent_asset",
    "too_few",
    "Assets with no record at all, which is too many for chance in a log this busy; their time "
    "counts as time without failures",
    "Load their records, check how the log spells them, or remove them from the assets table.",
)
_finding(
    "silent_stretch",
    "too_few",
    "Stretches in which a busy log has no records, counted as time without failures",
    "Load the missing exports. If there are none, or nothing ran then, leave the stretch out of "
    "the assets table, where an asset may have several rows.",
)
_finding(
    "overlapping_window",
    "none",
    "Observation periods that overlap another of their asset; the shared time counts once",
    "Correct the dates in the assets table.",
)
_finding(
    "bad_meter_reading",
    "either",
    "Meter readings that fall or outrun the calendar; duty cycle is used",
    "Correct the readings, or leave them blank.",
)
_finding(
    "zero_meter_reading",
    "none",
    "Meter readings of 0, taken as blank",
    "Give the true readings, or a duty_cycle in the assets table.",
)
_finding(
    "stuck_meter",
    "either",
    "Meter readings that stay the same from job to job for over 60 days, taken as blank",
    "Correct the readings, or leave them blank and give a duty_cycle in the assets table.",
)
_finding(
    "meter_on_unknown_asset",
    "either",
    "Meter readings left out because their asset has no observation period",
    "Spell the asset as the log and the assets table do, or leave these readings out.",
)
_finding(
    "duty_cycle_from_meter",
    "none",
    "Assets with no duty_cycle, taken to run outside their meter readings as they do between them",
    "Give a duty_cycle, or readings for the start and end of the observation period.",
)
_finding(
    "duty_cycle_from_fleet",
    "either",
    "Assets with no duty_cycle and too few meter readings, taken to run like the metered assets",
    "Give each a duty_cycle in the assets table, or meter readings.",
)
_finding(
    "duty_cycle_disagrees",
    "either",
    "Duty cycles far from what the asset's meter shows, still used outside its readings",
    "Correct duty_cycle, or leave it blank to follow the meter.",
)
_finding(
    "overlapping_stay",
    "too_few",
    "Installations that overlap another of the same serial or position, kept whole",
    "Correct installed_on or removed_on, since the shared time counts twice.",
)
_finding(
    "failure_at_age_zero",
    "none",
    "Failures at age zero, counted in the rate but in no life fit",
    "Check whether each is a second record of one failure.",
)
_finding(
    "failed_before_removal",
    "none",
    "Installations ended at failed_on, although the part was last seen later",
    "Correct failed_on if the part went on working.",
)
_finding(
    "failed_after_removal",
    "too_few",
    "Installations ended at failed_on, although that is after removed_on",
    "Correct one of the two dates.",
)
_finding(
    "failure_of_its_part",
    "none",
    "Failures logged against an assembly and a part inside it, counted once, as the part's",
    "If they were separate failures, give them different job numbers.",
)
_finding(
    "lookalike_events",
    "too_many",
    "Differing events of one asset, NIIN and day in two files; all count",
    "If they are one event, export both files with the same columns, including the job number.",
)
_finding(
    "stay_before_window",
    "too_few",
    "Installations that start before their asset's observation period, counted from their start",
    "If failures before observed_from went unrecorded, start the installations on that date.",
)
_finding(
    "period_past_as_of",
    "none",
    "Reporting periods left out, with their failures, because they run past --as-of",
    "Choose an --as-of on which a reporting period ends.",
)
_finding(
    "future_date",
    "too_few",
    "Dates in the future, taken as they stand; correct them or give --as-of",
    "Time that has not passed counts as time without failures. Correct the dates, or give --as-of.",
)
_finding(
    "several_sources",
    "none",
    "NIINs with failures in several tables; only the most detailed is used",
    "If the other table is the more complete, remove these NIINs from the more detailed one.",
)
_finding(
    "failures_without_exposure",
    "too_few",
    "NIINs whose failures give no rate, because no time is recorded",
    "Give them a quantity above zero in the parts list, or ages above zero.",
)
_finding(
    "overlapping_period",
    "none",
    "Reporting periods left out because they overlap those that cover more time",
    "Correct start_date and end_date if the periods are really apart.",
)
_finding(
    "undated_period",
    "none",
    "Undated rows left out because dated or newer ones exist",
    "Give them a start_date and an end_date if they should count.",
)
_finding(
    "period_without_rate",
    "too_few",
    "Reporting periods left out for want of energised hours or a usable count",
    "Give each its energized_hours and its critical_failures or total_failures.",
)
_finding(
    "total_failures_only",
    "too_many",
    "Reporting periods that give only total failures, all taken as critical",
    "Add critical_failures.",
)
_finding(
    "critical_failures_only",
    "too_few",
    "Reporting periods that give only critical failures, taken as the total",
    "Add total_failures, or use --failures critical.",
)
_finding(
    "mtbf_disagrees",
    "either",
    "MTBFs ignored in favour of counts that differ from them by over 5%",
    "Check the row's counts, and the units of its energized_hours and mtbf_hours.",
)
_finding(
    "several_mtbfs",
    "none",
    "Differing MTBFs of one NIIN, averaged as rates",
    "Keep one row if the others are out of date.",
)
_finding(
    "no_impact_row",
    "too_many",
    "Parts with no impact row, modelled as critical",
    "Add their rows to the impact table.",
)
_finding(
    "impact_without_part",
    "either",
    "Impact rows ignored because they match no part in its block",
    "Correct their niin or block_id, or add the parts to the parts list.",
)
_finding(
    "part_without_block",
    "too_many",
    "Parts that name no block, placed in series at the top",
    "Give each a block_id.",
)
_finding(
    "blocks_without_diagram",
    "too_many",
    "Parts put in series because their blocks have no rbd table",
    "Load an rbd table if any block has redundancy.",
)
_finding(
    "amounts_disagree",
    "none",
    "Rows that differ on a NIIN's cost, weight or volume; the highest is used",
    "Give each NIIN one cost, weight and volume.",
)
_finding(
    "copies_disagree",
    "either",
    "NIINs whose parts_per_system differs from the block tree, which is used",
    "Correct parts_per_system, or the quantities in the parts and rbd tables.",
)
_finding(
    "not_in_parts",
    "too_few",
    "NIINs with records but no row in the parts list, so not planned for",
    "Add them to the parts list if the system needs them.",
)
_finding(
    "stock_not_in_parts",
    "none",
    "Stock ignored because its NIIN is not in the parts list",
    "Correct the NIIN if the stock fits a part in the list.",
)

JEFFREYS_PRIOR = declare(
    "jeffreys_prior",
    "too_many",
    "There are too few NIINs with records to learn a prior from, so predictive rates use a weak "
    "one (Jeffreys').",
    "Load the records of more parts, or give engineering MTBFs as priors.",
)
WEAK_PRIOR = declare(
    "weak_prior",
    "too_many",
    "There are too few failures to learn a prior from, so predictive rates use a weak one around "
    "the pooled rate.",
    "Load a longer history, or give engineering MTBFs as priors.",
)
RISING_REPAIRS = declare(
    "rising_repairs",
    "too_few",
    "Repairs are coming faster on {names}, and the rates do not project that.",
    "Compare --life weibull, or plan with --asset.",
)
FLEET_WORSENING = declare(
    "fleet_worsening",
    "too_few",
    "Repairs are coming faster as the assets age (p = {p_value:.2g}): now {ratio:.1f} times as "
    "fast as on average. The rates do not project that.",
    "For a list at today's rate, multiply --days by {ratio:.1f}. Or load only the recent years.",
)
NOT_WEIBULL = declare(
    "not_weibull",
    "either",
    "NIINs whose records do not follow the Weibull life that this result uses: {names}.",
    "See their probability plots, from 'sparewise fit --out DIR'. If they fail in several ways, "
    "give failure_mode.",
)
BATCHES_IGNORED = declare(
    "batches_ignored",
    "too_few",
    "The records of {niins} show jobs of several units, or bursts of jobs, but --demand single "
    "takes each unit as failing alone.",
    "Leave out --demand single.",
)
FEW_LARGE_JOBS = declare(
    "few_large_jobs",
    "either",
    "Jobs have taken more units than are installed, and how large the next may be rests on only "
    "{jobs} of several units.",
    "Check the quantities in the log and the parts list, or load more records.",
)
SIZES_FROM_TOTALS = declare(
    "sizes_from_totals",
    "none",
    "The counts of {niins} are too lumpy for single failures, so they are taken as jobs of several "
    "units.",
    "Load the jobs themselves, as events, for their true sizes.",
)
ASSETS_DIFFER = declare(
    "assets_differ",
    "none",
    "Some assets need more spares than others, and {asset} most. The chance stated is the average "
    "over those in service.",
    "Plan for one of them with --asset.",
)
DEMAND_RISEN = declare(
    "demand_risen",
    "none",
    "Jobs have lately come at {level:.1f} times their average rate. The rates follow that level, "
    "but not a further rise.",
    "Look for wear-out in 'sparewise fit', and plan again as records arrive.",
)
DEMAND_FALLEN = declare(
    "demand_fallen",
    "too_few",
    "Jobs have lately come at {level:.0%} of their average rate, and the rates follow that level.",
    "Check that the latest records are complete. If they are not, give an earlier --as-of.",
)
BACKTEST_TOO_LOW = declare(
    "backtest_too_low",
    "too_few",
    "A backtest from {split} failed: it predicted {predicted}, and {observed:,} occurred.",
    "Look for wear-out in 'sparewise fit', and compare --life weibull.",
)
BACKTEST_TOO_HIGH = declare(
    "backtest_too_high",
    "either",
    "A backtest from {split} failed: it predicted {predicted}, and only {observed:,} occurred.",
    "Check that the later records are complete. If they are, failures have become rarer.",
)
BACKTEST_MISSED_PARTS = declare(
    "backtest_missed_parts",
    "either",
    "A backtest from {split} failed for single NIINs: {coverage:.0%} fell in their intervals, "
    "against {expected:.0%} expected.",
    "'sparewise backtest --split {split}' lists those furthest out. Check their records.",
)
NOT_SCORED = declare(
    "backtest_unscored_parts",
    "none",
    "NIINs not scored, because they had no rate before the split: {names}.",
    "Split later.",
)
UNDATED_LIFETIMES = declare(
    "backtest_without_lifetimes",
    "none",
    "The lifetimes table has no dates, so it is left out of a backtest.",
    "Load those lives as installations, which have dates.",
)
