"""`run`: the whole job, from a folder of tables to the output files."""

import os
from typing import Unpack

from sparewise.schemas import (
    read_folder_defaults,
)

from ..job import carry_out, job_for
from ..results import RunResult
from .arguments import AnyPath, SparesOptions


def run(
    folder: AnyPath,
    *,
    out: AnyPath | None = None,
    db: AnyPath | None = None,
    system: str | None = None,
    max_rejects: float | None = None,
    prefect: bool | None = None,
    dask: str | None = None,
    **options: Unpack[SparesOptions],
) -> RunResult:
    """Load a folder, fit its rates, plan each of its systems and write the results to `out`.

    It runs as a Prefect flow with `prefect=True`, or when PREFECT_API_URL is set. `dask` is the
    address of a Dask scheduler to plan on, and also makes it a flow.
    """
    job = job_for(folder, out, db, system, max_rejects, dict(options), dask)
    if prefect is None:
        has_server = bool(os.environ.get("PREFECT_API_URL"))
        prefect = has_server or read_folder_defaults(job.folder).prefect
    if not prefect and dask is None:
        return carry_out(job)
    from ..deployment import run_as_flow

    return run_as_flow(job)
