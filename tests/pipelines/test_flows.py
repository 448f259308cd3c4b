"""The real flow, against Prefect's own test server."""

import pytest

import sparewise
from sparewise import pipelines
from support.folders import RADAR


@pytest.fixture(scope="module")
def prefect_client():
    assert pipelines.flows  # Imported first, because it switches Prefect's reporting off.
    from prefect import get_client
    from prefect.testing.utilities import prefect_test_harness

    with prefect_test_harness(server_startup_timeout=180), get_client(sync_client=True) as client:
        yield client


def test_the_flow_gives_the_same_plan_as_the_direct_run(prefect_client):
    through_prefect = sparewise.run(RADAR, db="flow.duckdb", prefect=True)
    assert through_prefect.systems == sparewise.run(RADAR, db="direct.duckdb").systems
    (flow_run,) = prefect_client.read_flow_runs()
    assert flow_run.state.is_completed()
