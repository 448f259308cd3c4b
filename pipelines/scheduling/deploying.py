"""Registering a flow on a Prefect server."""

from dataclasses import dataclass
from typing import Any
from uuid import UUID

from sparewise.schemas import SparewiseError, listed

from ..prefect_settings import OFFLINE
from .connection import using_server
from .timetable import Timetable


@dataclass(frozen=True, kw_only=True)
class Deployment:
    """A flow, its parameters and when it runs."""

    flow: Any
    name: str
    parameters: dict[str, Any]
    timetable: Timetable

    @property
    def full_name(self) -> str:
        """The name that Prefect's own commands take."""
        return f"{self.flow.name}/{self.name}"

    def for_prefect(self, *, paused: bool = False, **placement: Any) -> Any:
        from prefect.types.entrypoint import EntrypointType

        # By module, so that it runs wherever Sparewise is installed, with no code to fetch.
        return self.flow.to_deployment(
            self.name,
            schedules=[self.timetable.for_prefect()],
            parameters=self.parameters,
            paused=paused,
            entrypoint_type=EntrypointType.MODULE_PATH,
            **placement,
        )

    def start_first_run(self, deployment_id: UUID) -> None:
        """Prefect's own first run comes only after a whole interval."""
        from prefect import get_client

        if self.timetable.every is not None:
            with get_client(sync_client=True) as client:
                client.create_flow_run_from_deployment(deployment_id)


def deploy(deployment: Deployment, api_url: str, work_pool: str) -> None:
    """Leave the runs to the pool's workers, which take them one at a time."""
    from prefect import get_client

    with using_server(api_url):
        with get_client(sync_client=True) as client:
            pools = {pool.name: pool for pool in client.read_work_pools()}
        if work_pool not in pools:
            raise SparewiseError(
                f"The Prefect server has no work pool {work_pool!r}. "
                f"Its pools are: {listed(sorted(pools)) or 'none'}."
            )
        template = pools[work_pool].base_job_template
        takes_env = "env" in template.get("variables", {}).get("properties", {})
        variables = {"env": OFFLINE} if takes_env else {}
        in_pool = deployment.for_prefect(
            work_pool_name=work_pool, job_variables=variables, concurrency_limit=1
        )
        deployment.start_first_run(in_pool.apply())
