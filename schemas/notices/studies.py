"""Notices of the mission, test planning and upgrade studies.

A study makes no list, so `too_few` here means that its figures are optimistic, and `too_many` that
they are cautious.
"""

from .kinds import declare

# Missions.
DIFFERENT_REQUIREMENTS = declare(
    "different_requirements",
    "none",
    "The files state different requirements, and each is held only to its own.",
    "A flag such as --min-reliability applies to all.",
)
RANKED_ON_LESS = declare(
    "ranked_on_less",
    "none",
    "Ranked by {criterion}, for want of {lacking} in: {names}.",
    "Give every candidate mean_down_hours and a cost to rank by cost-effectiveness.",
)
SYSTEM_NEVER_NEEDED = declare(
    "system_never_needed",
    "none",
    "Systems in {file} that no phase needs, which cannot end the mission: {names}.",
    "If the mission relies on them, add them to a phase's needs.",
)
ALTERNATIVES_SHARE_NIINS = declare(
    "alternatives_share_niins",
    "too_many",
    "In {subject} the alternatives under children_required share NIINs. All of them are taken as "
    "needed, which is cautious.",
    "Write alike branches as one block with installed and required.",
)
UNTIMED_FAILURES = declare(
    "untimed_failures",
    "either",
    "The down time of {subject} leaves out {failures} with no downtime_hours.",
    "Fill in downtime_hours in the log.",
)
NO_LOGGED_DOWNTIME = declare(
    "no_logged_downtime",
    "too_few",
    "No downtime is logged for {subject}, so its down time is the repair time alone, with no wait "
    "for parts.",
    "Load events with downtime_hours, or give a number.",
)

# Effectiveness.
DISTRIBUTION_SCALED = declare(
    "distribution_scaled",
    "none",
    "distributions.{name}.hours has a mean of {own_mean}, and was scaled to match {key}, which is "
    "{mean}.",
    "Remove {key} to use it as it is.",
)
OBSERVATIONS_UNKNOWN = declare(
    "observations_unknown",
    "none",
    "Tested inputs with no count of observations so far, taken as guesses worth one: {names}.",
    "Give observations in their [[test]] entries.",
)
EFFECT_WITHIN_NOISE = declare(
    "effect_within_noise",
    "none",
    "Tested inputs whose effect is within the simulation's noise: {names}.",
    "Raise --missions.",
)

# Test planning.
STORE_UNUSED = declare(
    "store_unused",
    "none",
    "The store was not used, because {reason}.",
    "Drop --db and --system, or {change}.",
)
TEST_CONTRADICTS_PRIOR = declare(
    "test_contradicts_prior",
    "too_few",
    "The test disagrees with the prior, which gave this many failures a chance of {chance}.",
    "Rely on the confidence without the prior, or lower --prior-weight.",
)
PRIOR_WITH_REDUNDANCY = declare(
    "prior_with_redundancy",
    "too_many",
    "The prior is cautious. It takes redundant units as not repaired until the system is down, so "
    "where m failures are needed for that, each counts as 1/m. This concerns: {names}.",
    "If the system's own failures are on record, give them as --prior-hours and --prior-failures.",
)
PRIOR_WITHOUT_HOURS = declare(
    "prior_without_hours",
    "either",
    "NIINs with no hours on record, whose given MTBF, or else the others' typical rate, the prior "
    "takes as certain: {names}.",
    "Load their failure records, or lower --prior-weight.",
)
DEMO_CANNOT_PASS = declare(
    "demo_cannot_pass",
    "none",
    "More faults will not make this system pass reliably: it isolates {share} of them on average, "
    "which is {margin} above the {required} required.",
    "Improve detection or isolation, or lower the requirement.",
)
SYSTEM_PASSES_BY_LUCK = declare(
    "system_passes_by_luck",
    "none",
    "[system] is not above the requirement in the long run, so passes by luck.",
    "Check [system] against the requirement.",
)
NO_POOR_SYSTEM = declare(
    "no_poor_system",
    "too_few",
    "With no [poor_system] nothing limits the chance of passing a poor one, and a very short test "
    "passes almost any system.",
    "Add one that the test should fail.",
)
POOR_SYSTEM_SUITABLE = declare(
    "poor_system_suitable",
    "either",
    "[poor_system] is above the requirement in the long run.",
    "Make it poorer.",
)
SCORED_WITHOUT_FAILURES = declare(
    "scored_without_failures",
    "too_few",
    "Availability is scored as 1, and the MTBCF has only a lower bound, where no failure was seen: "
    "{names}.",
    "Judge these tests by the MTBCF's lower bound.",
)

# Upgrades.
STABLE_LAW_HAS_NO_MEAN = declare(
    "stable_law_has_no_mean",
    "too_few",
    "The pure stable law has no mean, so its expected cost of removing defects is infinite. The "
    "defects and their cost are shown for defects.mean instead, which is optimistic.",
    "Use truncated_stable, which has a true mean.",
)
OPTION_UNAFFORDABLE = declare(
    "option_unaffordable",
    "none",
    "Left out, because the budget is spent before any unit is bought: {names}.",
    "Raise total_budget, or drop these options.",
)
TESTS_AT_LIMIT = declare(
    "tests_at_limit",
    "too_many",
    "The best number of tests is the most allowed: {names}.",
    "Try a higher max_tests_per_period.",
)
