"""Run the benchmarks and print a table: python benchmarks/run.py [GROUP...]

Each ratio is of two timings from this same run, and both sides must give the same answer.
"""

import importlib
import os
import platform
import sys
import tempfile
from pathlib import Path

from measuring import Row

GROUPS = (
    "peers",
    "whole_ship",
    "real_use",
    "indenture",
    "audit",
    "many_files",
    "long_log",
    "longest_log",
    "database",
    "cluster",
    "soak",
)


def main() -> None:
    groups = sys.argv[1:] or GROUPS
    if unknown := set(groups) - set(GROUPS):
        sys.exit(f"There is no group {', '.join(unknown)}. The groups are {', '.join(GROUPS)}.")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    print(Row.HEADER)
    for group in groups:
        with tempfile.TemporaryDirectory() as scratch:
            for row in importlib.import_module(group).rows(Path(scratch)):
                print(row, flush=True)


if __name__ == "__main__":
    main()
