"""Prefect's command line, made to stop when its standard input closes.

That happens however the parent ends, and on every platform, so no server is left behind.
"""

import os
import runpy
import signal
import threading
import time

_GRACE_SECONDS = 10


def _stop_with_the_parent(pipe: int) -> None:
    while os.read(pipe, 1024):
        pass
    signal.raise_signal(signal.SIGTERM)
    time.sleep(_GRACE_SECONDS)
    os._exit(1)


if __name__ == "__main__":
    # On Windows a blocked read of standard input itself can stall the loading of libraries.
    _pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    threading.Thread(target=_stop_with_the_parent, args=[_pipe], daemon=True).start()
    runpy.run_module("prefect", run_name="__main__")
