"""`run --dask` on a local cluster of two workers, beside the same flow with no cluster."""

import os
from collections.abc import Iterator
from pathlib import Path
from unittest.mock import patch

from distributed import LocalCluster
from generators import write_systems
from measuring import Row, run_python

from sparewise.pipelines import scheduling

FLEET = Path(__file__).resolve().parents[1] / "sample_data" / "fleet"
PORT = 4283


def compare(work: str, folder: Path, flags: list[str], address: str, scratch: Path) -> Row:
    run = ("-m", "sparewise", "run", folder, "--json", "--no-replay", *flags)
    here = run_python(*run, folder=scratch / "here")
    there = run_python(*run, "--dask", address, folder=scratch / "there")
    for ours, theirs in zip(here.json()["systems"], there.json()["systems"], strict=True):
        assert ours == theirs, {k: (ours[k], theirs[k]) for k in ours if ours[k] != theirs[k]}
    return Row.beside(f"Two Dask workers: {work}", there, "one process", here.seconds)


def rows(scratch: Path) -> Iterator[Row]:
    small = write_systems(scratch / "small", 4, 100)
    cases = [
        ("4 systems of 100 NIINs", small, []),
        ("4 systems of 100 NIINs, searched by simulation", small, ["--no-cannibalize"]),
        ("the fleet, searched by simulation", FLEET, ["--no-cannibalize", "--replications=10000"]),
    ]
    with (
        patch.dict(
            os.environ,
            PREFECT_HOME=str(scratch / "prefect"),
            PREFECT_LOGGING_LEVEL="ERROR",
            SPAREWISE_CORES="1",
        ),
        scheduling.LocalServer(PORT) as server,
        patch.dict(os.environ, PREFECT_API_URL=server.api_url),
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            preload=["sparewise.pipelines.cluster"],
        ) as cluster,
    ):
        for number, (work, folder, flags) in enumerate(cases):
            yield compare(work, folder, flags, cluster.scheduler_address, scratch / str(number))
