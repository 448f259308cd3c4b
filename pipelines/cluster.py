"""Planning on a Dask cluster, as Prefect tasks. Workers get a system's inputs, never the store."""

import pickle
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

from sparewise.schemas import SparewiseError, TemporaryError

from . import flows
from .planners import Planner, PlanOrError, PlanRequest, plan_or_error
from .store import PRODUCT_VERSION

# A task costs up to a second, so a quicker simulation stays at home.
WORTH_SENDING_SECONDS = 3.0
_WAIT_FOR_WORKERS_SECONDS = 60


@contextmanager
def planner_on(address: str) -> Iterator[Planner]:
    """Several systems go to the workers whole. A lone one sends its simulations and searches."""
    try:
        from prefect_dask.task_runners import DaskTaskRunner
    except ImportError as error:
        raise SparewiseError(
            '--dask needs the dask extra. Install it from the checkout with: pip install ".[dask]"'
        ) from error

    def plan(requests: Sequence[PlanRequest]) -> Iterable[PlanOrError]:
        if len(requests) == 1:
            return [plan_or_error(requests[0], partial(_map_batches, runner))]
        futures = [_submit(runner, "plan_system", plan_or_error, each) for each in requests]
        return map(_result_or_error, futures)

    with DaskTaskRunner(address=address) as runner:
        try:
            runner.client.wait_for_workers(1, timeout=_WAIT_FOR_WORKERS_SECONDS)
        except (OSError, ValueError) as error:
            raise TemporaryError(
                f"No Dask worker answers at {address}: {error}. Check the scheduler's address, "
                "and that its workers are running."
            ) from error
        yield plan


def _map_batches(
    runner: Any, simulate: Callable[[Any], Any], batches: Sequence[Any]
) -> Iterator[Any]:
    """Each batch has its own seed, so it does not matter where it runs."""
    start = time.perf_counter()
    yield from map(simulate, batches[:1])
    rest = batches[1:]
    if (time.perf_counter() - start) * len(rest) <= WORTH_SENDING_SECONDS:
        yield from map(simulate, rest)
        return
    size = -(-len(rest) // max(sum(runner.client.nthreads().values()), 1))
    futures = [
        _submit(runner, "simulate_batches", partial(_each, simulate), rest[first : first + size])
        for first in range(0, len(rest), size)
    ]
    for future in futures:
        yield from _result(future)


def _each(function: Callable[[Any], Any], items: Sequence[Any]) -> list[Any]:
    return [function(item) for item in items]


def _submit(runner: Any, name: str, function: Callable[[Any], Any], argument: Any) -> Any:
    # As bytes, because Prefect and Dask would each walk through every row of a plan.
    work = pickle.dumps(partial(function, argument))
    task = flows.as_task(_work_on_worker).with_options(name=name, retries=0)
    return runner.submit(task, {"work": work, "version": PRODUCT_VERSION})


def _work_on_worker(work: bytes, version: str) -> bytes:
    if version != PRODUCT_VERSION:
        raise SparewiseError(
            f"A worker has Sparewise {PRODUCT_VERSION}. Install {version} on each."
        )
    return pickle.dumps(pickle.loads(work)())


def _result(future: Any) -> Any:
    try:
        return pickle.loads(future.result())
    except SparewiseError:
        raise
    except Exception as error:
        raise SparewiseError(
            f"The cluster could not finish the work: {error} Check the workers' logs and memory, "
            "and that they can reach the Prefect server."
        ) from error


def _result_or_error(future: Any) -> PlanOrError:
    try:
        outcome: PlanOrError = _result(future)
    except SparewiseError as error:
        return error
    return outcome
