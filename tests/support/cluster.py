"""A real Dask cluster on loopback, whose workers can be killed."""

import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from distributed import Client, LocalCluster


@contextmanager
def local_cluster(workers=2):
    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with (
        LocalCluster(
            n_workers=workers, preload=["sparewise.pipelines.cluster"], **settings
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@contextmanager
def killing_a_busy_worker(client):
    """Kill the first worker that is given work inside the block. One must be."""
    process_ids, is_over = client.run(os.getpid), False

    def kill():
        while not is_over:
            for worker, tasks in client.processing().items():
                if tasks:
                    os.kill(process_ids[worker], getattr(signal, "SIGKILL", signal.SIGTERM))
                    return True
            time.sleep(0.02)
        return False

    with ThreadPoolExecutor(1) as thread:
        killed = thread.submit(kill)
        try:
            yield
        finally:
            is_over = True
    assert killed.result()
