"""Planning several systems, so that one's failure does not lose the others' plans."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

from sparewise.models import simulation
from sparewise.schemas import SparesSettings, SparewiseError

from . import cores, planning


@dataclass(frozen=True)
class PlanRequest:
    inputs: planning.SystemInputs
    settings: SparesSettings


PlanOrError = planning.SparesResult | SparewiseError
Planner = Callable[[Sequence[PlanRequest]], Iterable[PlanOrError]]


def plan_or_error(request: PlanRequest, map_batches: simulation.MapBatches = map) -> PlanOrError:
    try:
        return planning.plan_spares(request.inputs, request.settings, map_batches)
    except SparewiseError as error:
        return error
    except Exception as error:
        if os.environ.get("SPAREWISE_DEBUG"):
            raise
        return SparewiseError.unforeseen(error)


def plan_here(requests: Sequence[PlanRequest]) -> Iterable[PlanOrError]:
    return cores.shared_map(partial(plan_or_error, map_batches=cores.shared_map), requests)
