"""`run` as the Prefect flow that deployments name. Importing this imports Prefect."""

from contextlib import nullcontext
from dataclasses import asdict
from pathlib import Path
from typing import Any

from sparewise.pipelines import flows, scheduling
from sparewise.schemas import ScheduleSettings, SparewiseError

from .acceptance import strict_refusal
from .job import Job, carry_out, job_for
from .reports.artifacts import artifacts_of, failed_artifact
from .reports.summaries.plan_sentences import what_to_carry
from .results import RunResult


@flows.as_flow
def spares_flow(
    folder: Path,
    db: Path,
    out: Path,
    system: str | None = None,
    max_rejects: float | None = None,
    options: dict[str, Any] | None = None,
    dask: str | None = None,
    silence_days: float = ScheduleSettings.model_fields["silence_days"].default,
) -> Any:
    """Load what is new in a folder, refit the rates, plan the spares and write the files.

    `options` takes the flags of `sparewise run`, such as {"days": 120}. An event is emitted
    once a system has had no new records for `silence_days`.
    """
    is_unattended = flows.is_deployed()
    if is_unattended:
        flows.skip_overdue_runs()
    try:
        job = job_for(folder, out, db, system, max_rejects, options or {}, dask)
        with flows.progress_in_the_log() if is_unattended else nullcontext():
            result = carry_out(job, flows.as_task, is_unattended=is_unattended)
    except SparewiseError as error:
        flows.publish([failed_artifact(folder, error)])
        return flows.failed("Failed", str(error), error)
    flows.publish(artifacts_of(folder, result))
    for plan in result.systems:
        flows.announce(plan, job.db, folder, silence_days)
    if result.errors:
        causes = (f"{name} has no new plan. {error}" for name, error in result.errors.items())
        return flows.failed("Failed", "\n".join(causes), result)
    if short := [f"{p.system}: {what_to_carry(p)}" for p in result.systems if not p.feasible]:
        return flows.failed("Infeasible", "\n".join(short), result)
    if refusal := strict_refusal(result, job.notice_settings()):
        return flows.failed("Refused", str(refusal), result)
    return result


def run_as_flow(job: Job) -> RunResult:
    result: RunResult = flows.outcome_of(spares_flow, asdict(job))
    return result.with_notices([*result.notices, *scheduling.ignored_profile()])
