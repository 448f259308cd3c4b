"""What should lower a reader's trust in a plan, each in a sentence or two, the gravest first."""

from collections import Counter
from collections.abc import Iterator
from enum import IntEnum

import polars as pl

from sparewise.schemas import counted, listed

from ..figures import percent
from .record import PlanRecord

# Findings that can leave a failing part, or its failures, out of the plan.
_GRAVE_FINDINGS = {
    "event_on_unknown_asset",
    "failures_without_exposure",
    "not_in_parts",
    "period_without_rate",
}
_PLURALS = {"wears out": "wear out", "fails young": "fail young"}
_SHORT_LETTERS = 200


class _Rank(IntEnum):
    OUT_OF_DATE = 0
    CONTRADICTED = 1
    OPTIMISTIC = 2
    THIN = 3
    OTHER = 4
    UNTIDY = 5


# A plan's warnings are plain sentences, so their gravity is read from their words.
_TELLING_PHRASES = {
    "do not rely on": _Rank.CONTRADICTED,
    "optimistic": _Rank.OPTIMISTIC,
    "never fail": _Rank.OPTIMISTIC,
}

_Concerns = Iterator[tuple[_Rank, str]]


def concerns(record: PlanRecord) -> list[str]:
    checks = _of_the_store, _of_the_answer, _of_ageing, _of_the_rates, _warned
    found = [concern for check in checks for concern in check(record)]
    return [text for _, text in sorted(found, key=lambda concern: concern[0])]


def _of_the_store(record: PlanRecord) -> _Concerns:
    if record.changed_files:
        yield (
            _Rank.OUT_OF_DATE,
            f"The data has changed since this plan was made ({listed(record.changed_files)}). "
            "Run 'sparewise spares' for a plan that uses it.",
        )
    elif record.fit is None:
        yield (
            _Rank.OUT_OF_DATE,
            "The rates have been fitted again since this plan, with other settings or another "
            "version. Only the plan's own figures are shown.",
        )


def _of_the_answer(record: PlanRecord) -> _Concerns:
    test = record.backtest
    if test and test["passed"] is False and not record.has_other_data(test):
        yield _Rank.CONTRADICTED, f"Backtest from {test['split']}. {_shortened(test['verdict'])}"
    if failures := record.total("failures_set_aside"):
        yield (
            _Rank.OPTIMISTIC,
            f"Rows that could not be used held {counted(failures, 'failure')}, so the rates may "
            "be too low.",
        )
    elif rows := record.total("rows_rejected"):
        yield _Rank.UNTIDY, f"{counted(rows, 'row')} could not be used."


def _of_ageing(record: PlanRecord) -> _Concerns:
    if record.fit is None:
        return
    patterns = Counter(record.patterns().values())
    if patterns and record.plan.settings["life"] != "weibull":
        found = " and ".join(
            f"{counted(count, 'NIIN')} {_PLURALS[pattern] if count > 1 else pattern}"
            for pattern, count in sorted(patterns.items(), reverse=True)
        )
        yield (
            _Rank.OPTIMISTIC,
            f"{found}, but the plan takes constant rates, so the true chance may differ. "
            "Compare --life weibull.",
        )
    if rising := [each["asset"] for each in record.fit.trends if each["trend"] == "rising"]:
        yield _Rank.OPTIMISTIC, f"Repairs are coming faster on {listed(rising)}."


def _of_the_rates(record: PlanRecord) -> _Concerns:
    plan = record.plan
    allowing = plan.predictive_probability
    if plan.settings["rates"] == "point" and allowing and plan.probability - allowing >= 0.005:
        yield (
            _Rank.OPTIMISTIC,
            "The plan takes failures over exposure as the truth. Allowing for uncertain rates, "
            f"the chance is {percent(allowing)}.",
        )
    if record.fit is None:
        return
    modelled = [each.niin for each in plan.with_spares.niins]
    rates = record.fit.rates.filter(pl.col("niin").is_in(modelled))
    if given := rates["predictive_shape"].null_count():
        yield (
            _Rank.THIN,
            f"The rates of {_share(given, len(modelled))} are given MTBFs, taken as certain. "
            "The chance is only as good as they are.",
        )
    unfailed = rates.filter(failures=0).height
    if plan.settings["rates"] == "predictive" and unfailed > len(modelled) / 2:
        yield (
            _Rank.OTHER,
            f"No failure is on record for {unfailed:,} of {counted(len(modelled), 'NIIN')}. "
            "The chance allows for that, but more records would change the list.",
        )


def _share(count: int, niins: int) -> str:
    return (
        f"all {niins:,} NIINs" if count == niins > 1 else f"{count:,} of {counted(niins, 'NIIN')}"
    )


def _warned(record: PlanRecord) -> _Concerns:
    findings = record.fit.findings if record.fit else ()
    of_findings = {str(finding) for finding in findings}
    for warning in record.plan.warnings:
        is_of_wear = "constant rate, which is optimistic" in warning and record.patterns()
        if warning not in of_findings and not is_of_wear:
            ranks = (rank for phrase, rank in _TELLING_PHRASES.items() if phrase in warning)
            yield next(ranks, _Rank.THIN), _shortened(warning)
    minor = 0
    for finding in findings:
        if finding.finding in _GRAVE_FINDINGS:
            yield _Rank.OPTIMISTIC, f"{finding.treatment}: {finding.count:,}."
        elif finding.finding != "rejected_row":
            minor += 1
    if minor:
        yield _Rank.UNTIDY, f"{counted(minor, 'kind')} of oddity in the data had to be dealt with."


def _shortened(warning: str) -> str:
    """The first sentence of a long warning. The whole of it stands with the data's quality."""
    if len(warning) <= _SHORT_LETTERS:
        return warning
    sentence = warning.partition(". ")[0].rstrip(".")
    return (
        f"{sentence}." if len(sentence) < 1.5 * _SHORT_LETTERS else f"{sentence[:_SHORT_LETTERS]}…"
    )
