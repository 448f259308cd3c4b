"""`schedule`: repeating `run` under a Prefect server."""

import os
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic_core import to_jsonable_python

from sparewise.pipelines import scheduling
from sparewise.schemas import (
    NoticeSettings,
    Result,
    ScheduleSettings,
    SparesSettings,
    UsageError,
    notices,
    settings_from,
)

from ..job import Job, job_for
from .arguments import AnyPath, takes


@dataclass(frozen=True, kw_only=True)
class ScheduleResult(Result):
    """`deployment` is the name that Prefect's own commands take."""

    deployment: str
    api_url: str
    ui_url: str | None
    work_pool: str | None


@takes(ScheduleSettings, SparesSettings, NoticeSettings)
def schedule(
    folder: AnyPath,
    *,
    out: AnyPath | None = None,
    db: AnyPath | None = None,
    system: str | None = None,
    max_rejects: float | None = None,
    dask: str | None = None,
    on_ready: Callable[[ScheduleResult], object] | None = None,
    **options: Any,
) -> ScheduleResult | None:
    """Run a folder on a schedule, until Ctrl-C or SIGTERM. With `work_pool`, deploy and return.

    It uses the server at PREFECT_API_URL, or else starts one on 127.0.0.1. `on_ready` is called
    once the deployment exists. The result is None if it is stopped before that.
    """
    given = {name: options.pop(name, None) for name in ScheduleSettings.model_fields}
    settings = settings_from(ScheduleSettings, given)
    work_pool = settings.work_pool
    job = job_for(folder, out, db, system, max_rejects, dict(options), dask)
    api_url = os.environ.get("PREFECT_API_URL")
    if work_pool and not api_url:
        raise UsageError("--work-pool needs PREFECT_API_URL to name the server that has the pool.")
    ignored = [notices.planning.PORT_IGNORED()] if api_url and given["port"] else []
    result: ScheduleResult | None = None

    def announce() -> None:
        nonlocal result
        assert api_url
        result = ScheduleResult(
            deployment=f"{deployment.flow.name}/{deployment.name}",
            api_url=api_url,
            ui_url=scheduling.ui_url(api_url),
            work_pool=work_pool,
            notices=tuple(ignored),
        )
        if on_ready:
            on_ready(result)

    with scheduling.stopping_on_signals(), ExitStack() as started:
        deployment = _deployment(job, settings, system)
        api_url = api_url or started.enter_context(scheduling.local_server(settings.port))
        if work_pool:
            scheduling.deploy(deployment, api_url, work_pool)
            announce()
        else:
            scheduling.serve(deployment, api_url, announce)
    return result


def _deployment(job: Job, settings: ScheduleSettings, system: str | None) -> scheduling.Deployment:
    """The runs start in another folder, and each reads sparewise.toml afresh."""
    from ..deployment import spares_flow

    options = dict(job.options)
    if options.get("stock"):
        options["stock"] = Path(options["stock"]).resolve()
    folder, out = job.folder.resolve(), job.out.resolve()
    parameters: dict[str, Any] = {"folder": folder, "db": job.db, "out": out, "system": system}
    parameters |= {"max_rejects": job.max_rejects, "options": options, "dask": job.dask}
    return scheduling.Deployment(
        flow=spares_flow,
        name=scheduling.key_for(folder.name, f"{folder}|{job.db}|{out}|{system}"),
        parameters=to_jsonable_python(parameters),
        cron=settings.cron,
        every=settings.every,
        timezone=settings.timezone,
    )
