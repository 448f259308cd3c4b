"""Repeated runs on a real Dask cluster. `test_flows.py` reaches one through a Prefect server."""

from functools import partial

import pytest

import sparewise
from sparewise.pipelines import planning
from sparewise.schemas import SparesSettings
from support.folders import write_folder
from support.planning_systems import stored_inputs

pytestmark = pytest.mark.slow

RUNS = 5


class Runner:
    """Gives a task's function straight to Dask."""

    def __init__(self, client):
        self.client, self.sent = client, []

    def submit(self, task, parameters):
        self.sent.append(parameters["work"])
        return self.client.submit(task.fn, **parameters, pure=False)


def test_a_search_and_its_checks_give_the_local_plan_every_time(monkeypatch):
    pytest.importorskip("prefect_dask")
    from sparewise.pipelines import cluster
    from support.cluster import local_cluster

    folder = write_folder(
        rbd="block_id,parent_id,installed,required\nTOP,,1,1\nT0,TOP,2,1\nT1,TOP,2,1\nT2,TOP,3,2",
        parts="block_id,niin,quantity\n" + "\n".join(f"T{n // 2},N{n},1" for n in range(6)),
        failure_metrics="niin,critical_failures,energized_hours\n"
        + "\n".join(f"N{n},{3 + n},9000" for n in range(6)),
    )
    sparewise.ingest(folder, system="PLANT")
    sparewise.fit()
    monkeypatch.setattr(cluster, "WORTH_SENDING_SECONDS", 0)
    monkeypatch.setattr("sparewise.models.simulation.runs._MOST_IN_A_BATCH", 100)
    settings = SparesSettings(cannibalize=False, verify=True, replications=1000)
    plan = partial(planning.plan_spares, stored_inputs("PLANT"), settings)
    here = plan()
    with local_cluster() as client:
        runner = Runner(client)
        for _ in range(RUNS):
            assert plan(partial(cluster._map_batches, runner)) == here
    assert here.method == "simulated"
    assert {b"Candidates" in work for work in runner.sent} == {True, False}
