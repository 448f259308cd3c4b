"""Work for helper processes, in a module that they can import quickly."""

import os
import time


def process_of(main_process, begun, item):
    if os.getpid() != main_process:
        begun.touch()
        if item == "die":
            os._exit(1)
    deadline = time.monotonic() + 120
    while item == "wait" and not begun.exists() and time.monotonic() < deadline:
        time.sleep(0.01)
    if item == "raise":
        raise ValueError(f"Failed in process {os.getpid()}")
    return item, os.getpid()
