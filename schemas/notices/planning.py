"""Notices about the assumptions of a plan, and about stored plans."""

from .kinds import declare

# Rates.
UNRATED_AT_TYPICAL_RATE = declare(
    "unrated_at_typical_rate",
    "either",
    "NIINs{place} with no records or MTBF, planned at the typical rate of the others: {names}.",
    "Load their failure records, or give their mtbf_hours.",
)
UNRATED_LEFT_OUT = declare(
    "unrated_left_out",
    "too_few",
    "NIINs{place} left out for want of records or an MTBF, so the result is optimistic: {names}.",
    "Load their failure records, or give their mtbf_hours.",
)
TAKEN_AS_NEVER_FAILING = declare(
    "taken_as_never_failing",
    "too_few",
    "NIINs{place} with no failure on record, which point rates take as never failing: {names}.",
    "Use --rates predictive, which allows for failures not yet seen.",
)
POINT_RATES = declare(
    "point_rates",
    "too_few",
    "Point rates take failures over exposure as the truth. Allowing for uncertain rates, the "
    "chance is {probability}.",
    "Use --rates predictive.",
)
GIVEN_MTBFS = declare(
    "given_mtbfs",
    "none",
    "The rates of {share} are given MTBFs, taken as certain. The chance is only as good as they "
    "are.",
    "Load failure records for them when there are some.",
)
MOSTLY_UNFAILED = declare(
    "mostly_unfailed",
    "none",
    "No failure is on record for {share}. The chance allows for that, but more records would "
    "change the list.",
    "Load a longer history, or that of more assets.",
)
SCREENED_OUT = declare(
    "screened_out",
    "too_few",
    "Left out by --max-mdbcf, so the result is optimistic: {names}.",
    "Drop --max-mdbcf to model every NIIN.",
)
OBSERVED_MDBCF_ABOVE_MODEL = declare(
    "observed_mdbcf_above_model",
    "too_many",
    "The observed MDBCF of {observed_days} days is above the model's unspared mean of {mean_days} "
    "days, and other sources of failure can only lower that, so none was added.",
    "Check whether the observed figure includes repairs from stock or time switched off, and "
    "whether the block diagram lacks some redundancy.",
)

# Lives.
WEAR_OUT_IGNORED = declare(
    "wear_out_ignored",
    "too_few",
    "NIINs that wear out but are planned at a constant rate, which is optimistic for old parts: "
    "{names}.",
    "Use --life weibull with 'sparewise spares' or 'sparewise endurance'.",
)
INFANT_MORTALITY_IGNORED = declare(
    "infant_mortality_ignored",
    "either",
    "NIINs that fail young but are planned at a constant rate: {names}.",
    "Compare --life weibull.",
)
NO_WEIBULL_LIVES = declare(
    "no_weibull_lives",
    "none",
    "--life weibull changes nothing: no modelled NIIN has lives on record that reject a constant "
    "rate.",
    "Drop --life weibull, or load installations or lifetimes.",
)
UNITS_TAKEN_AS_NEW = declare(
    "units_taken_as_new",
    "too_few",
    "NIINs with Weibull lives but no present ages, whose units are taken as new, which is "
    "optimistic for those that wear out: {names}.",
    "Load installations that include the units still fitted.",
)
AGES_BORROWED = declare(
    "ages_borrowed",
    "either",
    "NIINs with units of unknown age, which are given ages drawn from the ship's other units, or "
    "from the fleet's where it has none: {names}.",
    "Load installations that include every unit still fitted.",
)
BATCHES_PLANNED_BY_AGE = declare(
    "batches_planned_by_age",
    "too_few",
    "NIINs with jobs of several units or bursts of jobs on record, which their Weibull lives may "
    "understate: {names}.",
    "Compare --life constant, and carry the larger number of these.",
)
SHORT_LIVES_PLANNED_AS_BURSTS = declare(
    "short_lives_planned_as_bursts",
    "either",
    "NIINs whose early failures are planned as bursts of jobs, and not by age: {names}.",
    "If most of their units are new, compare --life weibull --demand single.",
)
ASSET_UNUSED = declare(
    "asset_unused",
    "none",
    "--asset has no effect without --life weibull.",
    "Add --life weibull, or drop --asset.",
)

# Ships that differ.

SHIPS_DIFFER = declare(
    "ships_differ",
    "too_many",
    "The ships' parts differ ({names}), so this is for a ship with the most of each NIIN.",
    "Add --asset to plan one ship's own fit.",
)
FITTED_LATER = declare(
    "fitted_later",
    "too_few",
    "These NIINs have units that are left out because their fitted_from is yet to come: {names}.",
    "To plan for the fit on a later day, give that day with --as-of.",
)
NO_LONGER_FITTED = declare(
    "no_longer_fitted",
    "none",
    "These NIINs are left out because their fitted_to has passed: {names}.",
    "If they are still fitted, leave fitted_to blank.",
)

# The block diagram.
BRANCH_NEVER_FAILS = declare(
    "branch_never_fails",
    "too_few",
    "Blocks that count towards children_required but hold no modelled part, so never fail: "
    "{names}.",
    "Add their parts to the parts list, or remove the blocks.",
)
REPEATED_CHOICE = declare(
    "repeated_choice",
    "too_many",
    "Blocks with children_required whose units must all rely on the same children, which is "
    "cautious: {names}.",
    "Write each unit as a block of its own for an exact figure.",
)
COMMON_CAUSE_UNUSED = declare(
    "common_cause_unused",
    "too_few",
    "Blocks whose common_cause is ignored, because it acts on a block's identical units and they "
    "have only one: {names}.",
    "Write identical branches as one block with installed and required, or clear common_cause.",
)
STANDBY_RATE_UNUSED = declare(
    "standby_rate_unused",
    "none",
    "Blocks whose standby_rate is ignored, because all their units run: {names}.",
    "If some units wait, set redundancy to standby and required below installed.",
)

# Stock and prices.
STOCK_NOT_MODELLED = declare(
    "stock_not_modelled",
    "none",
    "Stock ignored because its NIIN is not modelled: {names}.",
    "If these parts matter, check their NIINs against the parts and impact tables.",
)
STOCK_OF_OTHER_SYSTEMS = declare(
    "stock_of_other_systems",
    "too_many",
    "{file} has stock for {names}, not {system}.",
    "Correct its system column, or remove that column.",
)
UNPRICED = declare(
    "unpriced",
    "none",
    "The count was minimized, not the cost, because these NIINs have no price above zero: {names}.",
    "Fill in their unit_cost.",
)

# Systems planned together.
COMMON_PARTS_APPROXIMATE = declare(
    "common_parts_approximate",
    "none",
    "These NIINs serve several systems, and their summed demand is a close approximation, not "
    "exact, because their rates are uncertain or differ under redundancy: {names}.",
    "Plan the systems one at a time to compare.",
)
OFFLOAD_USED_ELSEWHERE = declare(
    "offload_used_elsewhere",
    "too_few",
    "These NIINs would come off, but also serve {systems}, whose need is not counted: {names}.",
    "If the systems share a storeroom, audit them with --together.",
)
COMMON_PARTS_UNLIKE = declare(
    "common_parts_unlike",
    "either",
    "These NIINs fail very differently in the systems that share them, and have redundancy or wear "
    "out, so one rate or life for all their units is a rough approximation: {names}.",
    "Check these lines against each system's own plan.",
)

# Simulation.
SEARCH_CUT_SHORT = declare(
    "search_cut_short",
    "too_many",
    "The time limit of {seconds} seconds stopped the search by simulation. The list's probability "
    "was checked as usual, but a longer search may find a better list, and another run may differ.",
    "Raise --time-limit.",
)
PROOF_CUT_SHORT = declare(
    "proof_cut_short",
    "too_many",
    "The time limit of {seconds} seconds stopped the optimiser. The figures are right for this "
    "list, but a longer search may find a better one, and another run may differ.",
    "Raise --time-limit.",
)
COMPARISON_CUT_SHORT = declare(
    "comparison_cut_short",
    "none",
    "A limit of time or size stopped the search behind {names}, so another run may differ there. "
    "The list itself is not affected.",
    "Raise --time-limit.",
)
SIMULATION_DISAGREES = declare(
    "simulation_disagrees",
    "either",
    "The check by simulation gives {simulated}, more than {errors} standard errors from "
    "{probability}.",
    "Try another --seed. If it still disagrees, do not rely on this result.",
)

# Settings.
SETTING_IGNORED = declare(
    "setting_ignored",
    "too_few",
    "{model} cannot follow these settings of [plan], so it may be optimistic: {names}.",
    "Check the result with 'sparewise endurance', which follows them.",
)
SETTING_UNUSED = declare(
    "setting_unused",
    "none",
    "{model} does not use these settings of [plan]: {names}.",
    "Use 'sparewise endurance' or 'sparewise spares' for figures that do.",
)

# Stored plans.
DATA_CHANGED = declare(
    "data_changed",
    "either",
    "The data of {system} has changed since plan {plan_id} ({names}).",
    "Run 'sparewise spares' for a plan that uses it.",
)
FITTED_AGAIN = declare(
    "fitted_again",
    "none",
    "The rates have been fitted again since plan {plan_id}, with other settings, another "
    "version or other systems' records, so a fitted rate may not be the one that the plan used.",
    "Run 'sparewise spares' to bring the fit and the plan together.",
)
NOT_FITTED = declare(
    "not_fitted",
    "none",
    "The rates have not been fitted to the data in force.",
    "Run 'sparewise fit'.",
)
STOCK_FROM_FILE = declare(
    "stock_from_file",
    "none",
    "The plan took its stock from {file}, not from the store.",
    "Load that file to trace its rows.",
)
EARLIER_WARNING = declare(
    "earlier_warning",
    "either",
    "{warning}",
    "Sparewise 0.1.0 stored this warning without its effect. Run the command again to get that.",
)
UNLIKE_PLANS = declare(
    "unlike_plans",
    "none",
    "The plans are of different {what}: {before} and {after}.",
    "Read the differences with that in mind, or name two plans that are alike.",
)
NO_PARTS_LIST = declare(
    "no_parts_list",
    "none",
    "Not planned, for want of a parts list: {names}.",
    "To plan these systems, add a table with the columns niin and quantity.",
)
ASSEMBLY_FAILS_BY_PARTS = declare(
    "assembly_fails_by_parts",
    "none",
    "Assemblies with no rate of their own, taken to fail only through their parts: {names}.",
    "If they also fail in ways that no listed part repairs, load those failures or an MTBF.",
)
ASSEMBLY_RATE_MAY_REPEAT = declare(
    "assembly_rate_may_repeat",
    "too_many",
    "Assemblies whose own rate is as high as all their parts', to which it is added: {names}.",
    "If it includes the parts' failures, give only those that no listed part repairs.",
)
NO_ASSEMBLY_TO_SWAP = declare(
    "no_assembly_to_swap",
    "too_few",
    "NIINs that the crew cannot change, but that are in no assembly, so their spares are taken as "
    "usable: {names}.",
    "Give each its parent_niin, or set crew_replaceable to true.",
)
SEALED_EVERYWHERE = declare(
    "sealed_everywhere",
    "too_many",
    "NIINs that the crew can change in one assembly and not in another, taken as changeable in "
    "none: {names}.",
    "Make their crew_replaceable or smr_code agree.",
)
SEALED_STOCK = declare(
    "sealed_stock",
    "none",
    "NIINs that the crew cannot change, whose stock and min_spares are not counted: {names}.",
    "Set crew_replaceable to true if the crew can fit them.",
)
FAMILY_LOWER_BOUND = declare(
    "family_lower_bound",
    "too_many",
    "The chance is a lower bound for these assemblies, which share a part, have uncertain rates on "
    "separate ships, or have redundancy or jobs past what the exact sums follow: {names}.",
    "Add --verify to 'spares' or 'endurance' to see how far a simulation differs.",
)
FAMILY_TAKEN_APART = declare(
    "family_taken_apart",
    "too_many",
    "Assemblies under wear-out, a common cause or a structure that needs simulation, whose spares "
    "are not counted towards their parts' failures: {names}.",
    "Use --life constant and --cannibalize to see what choosing between them would save.",
)
