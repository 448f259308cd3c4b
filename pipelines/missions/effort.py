"""Which inputs of an effectiveness file are worth testing, and how to share a budget among them."""

from collections.abc import Mapping, Sequence

import numpy as np

from sparewise.models import missions as models
from sparewise.schemas import Notice, missions, notices

from .effectiveness_results import InputEffect, TestEffort
from .references import Resolver


def share_test_effort(
    file: missions.EffectivenessFile,
    times: Mapping[str, models.Duration],
    resolver: Resolver,
    effects: Sequence[InputEffect],
    budget: float | None,
) -> tuple[tuple[TestEffort, ...], list[Notice]]:
    """By the delta method, n observations leave a variance of (slope x variation)^2 / n."""
    by_input = {effect.input: effect for effect in effects}
    on_record = {key: value.failures for key, value in resolver.resolved.items()}
    known = [test.observations or on_record.get(test.input) for test in file.test]
    observed = np.array([count or 1 for count in known], dtype=float)
    variations = [
        times[test.input].form.variation if test.variation is None else test.variation
        for test in file.test
    ]
    slopes = np.array([abs(by_input[test.input].effect) / models.SWING for test in file.test])
    spreads, costs = slopes * variations, np.array([test.cost for test in file.test])
    worth = models.next_observation_worth(spreads, costs, observed)
    added = None if budget is None else models.share_test_budget(spreads, costs, observed, budget)
    efforts = [
        TestEffort(
            input=test.input,
            cost=test.cost,
            observations=float(observed[i]),
            variation=variations[i],
            uncertainty=float(spreads[i] / observed[i] ** 0.5),
            variance_removed_per_cost=float(worth[i]),
            added_observations=None if added is None else int(added[i]),
            spending=None if added is None else float(added[i] * test.cost),
            uncertainty_after=(
                None if added is None else float(spreads[i] / (observed[i] + added[i]) ** 0.5)
            ),
        )
        for i, test in enumerate(file.test)
    ]
    tested = [by_input[test.input] for test in file.test]
    found = [
        *notices.studies.OBSERVATIONS_UNKNOWN.naming(
            [test.input for test, count in zip(file.test, known, strict=True) if not count],
        ),
        *notices.studies.EFFECT_WITHIN_NOISE.naming(
            [each.input for each in tested if abs(each.effect) < 2 * each.standard_error],
        ),
    ]
    return tuple(sorted(efforts, key=lambda effort: -effort.variance_removed_per_cost)), found
