"""`schedule`: repeating `run` under a Prefect server."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from pydantic_core import to_jsonable_python

from sparewise.pipelines import scheduling
from sparewise.schemas import (
    NoticeSettings,
    Result,
    RunSettings,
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
    """`deployment` is the name that Prefect's own commands take.

    `next_runs` are the times of the next three runs, in the schedule's time zone.
    """

    deployment: str
    api_url: str
    ui_url: str | None
    work_pool: str | None
    next_runs: tuple[datetime, ...]


@takes(ScheduleSettings, SparesSettings, RunSettings, NoticeSettings)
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
    api_url = scheduling.named_server()
    if work_pool and not api_url:
        raise UsageError(
            "--work-pool needs PREFECT_API_URL, in the environment, to name the server that has "
            "the pool. Prefect's profiles are not used."
        )
    ignored = [notices.scheduling.PORT_IGNORED()] if api_url and given["port"] else []
    result: ScheduleResult | None = None

    def announce() -> None:
        nonlocal result
        assert api_url
        result = ScheduleResult(
            deployment=deployment.full_name,
            api_url=api_url,
            ui_url=scheduling.ui_url(api_url),
            work_pool=work_pool,
            next_runs=deployment.timetable.next_runs(),
            notices=tuple(ignored),
        )
        if on_ready:
            on_ready(result)

    with scheduling.stopping_on_signals():
        deployment = _deployment(job, settings, system)
        ignored += scheduling.ignored_profile()
        if api_url is None:
            with scheduling.LocalServer(settings.port) as server:
                api_url = server.api_url
                scheduling.serve(deployment, api_url, announce, server.revive)
        elif work_pool:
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
    parameters |= {"silence_days": settings.silence_days}
    return scheduling.Deployment(
        flow=spares_flow,
        name=scheduling.key_for(folder.name, f"{folder}|{job.db}|{out}|{system}"),
        parameters=to_jsonable_python(parameters),
        timetable=scheduling.Timetable(
            cron=settings.cron, every=settings.every, timezone=settings.timezone
        ),
    )
