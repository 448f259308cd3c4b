"""`run`: the whole job, from a folder of tables to the output files."""

import os
from typing import Any

from sparewise.schemas import (
    NoticeSettings,
    RunSettings,
    SparesSettings,
    read_folder_defaults,
)

from ..acceptance import (
    enforced,
)
from ..job import carry_out, job_for
from ..results import RunResult
from .arguments import AnyPath, takes


@takes(SparesSettings, RunSettings, NoticeSettings)
def run(
    folder: AnyPath,
    *,
    out: AnyPath | None = None,
    db: AnyPath | None = None,
    system: str | None = None,
    max_rejects: float | None = None,
    prefect: bool | None = None,
    dask: str | None = None,
    **options: Any,
) -> RunResult:
    """Load a folder, then fit, plan and replay each of its systems, and write the files to `out`.

    It runs as a Prefect flow with `prefect=True`, or when PREFECT_API_URL is set. `dask` is the
    address of a Dask scheduler to plan on, and also makes it a flow. With `strict`, a notice that
    could leave a ship short raises `NoticeError`, once the files are written.
    """
    job = job_for(folder, out, db, system, max_rejects, dict(options), dask)
    if prefect is None:
        has_server = bool(os.environ.get("PREFECT_API_URL"))
        prefect = has_server or read_folder_defaults(job.folder).prefect
    if not prefect and dask is None:
        return enforced(carry_out(job), job.notice_settings())
    from ..deployment import run_as_flow

    return enforced(run_as_flow(job), job.notice_settings())
