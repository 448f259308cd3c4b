"""Timing functions and whole commands, and the rows of the results table. Unix only."""

import json
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

GIGABYTE = 10**9


@dataclass(frozen=True)
class Row:
    work: str
    seconds: float
    against: str
    result: str
    goal: str
    is_met: bool | None

    HEADER = "| Work | Time | Against | Result | Goal | Met |\n|---|---|---|---|---|---|"

    @classmethod
    def faster(
        cls, work: str, seconds: float, other: str, other_seconds: float, goal: float
    ) -> Self:
        ratio = other_seconds / seconds
        against = f"{other}: {_time(other_seconds)}"
        return cls(work, seconds, against, f"{ratio:,.0f}x faster", f"{goal:,}x", ratio >= goal)

    @classmethod
    def beside(cls, work: str, run: "Run", other: str, other_seconds: float) -> Self:
        """A comparison that has no goal."""
        against = f"{other}: {_time(other_seconds)}"
        return cls(work, run.seconds, against, f"{run.seconds / other_seconds:.2g}x", "", None)

    @classmethod
    def at_most(
        cls,
        work: str,
        run: "Run",
        other: str,
        other_seconds: float,
        goal: float,
        gigabytes: float = 0,
    ) -> Self:
        row, used = cls.beside(work, run, other, other_seconds), run.peak_bytes / GIGABYTE
        return replace(
            row,
            result=row.result + (f", {used:.1f} GB" if gigabytes else ""),
            goal=f"at most {goal}x" + (f", {gigabytes} GB" if gigabytes else ""),
            is_met=run.seconds <= goal * other_seconds and used <= (gigabytes or used),
        )

    def __str__(self) -> str:
        cells = self.work, _time(self.seconds), self.against, self.result, self.goal
        verdict = {True: "yes", False: "**no**", None: ""}[self.is_met]
        return f"| {' | '.join(cells)} | {verdict} |"


def _time(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 1 else f"{seconds:.3g} s"


@dataclass(frozen=True, order=True)
class Run:
    seconds: float
    peak_bytes: int
    output: str

    def json(self) -> Any:
        return json.loads(self.output)


def best_seconds(work: Callable[[], Any], budget_seconds: float = 3.0) -> tuple[float, Any]:
    """The quickest of as many tries as fit in the budget, and the answer."""
    times = []
    while sum(times) < budget_seconds and len(times) < 50:
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    return min(times), answer


def run_python(*arguments: object, folder: Path, cap_bytes: int | None = None) -> Run:
    """A fresh interpreter, timed from start to exit. Past `cap_bytes` its allocations fail."""
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    folder.mkdir(parents=True, exist_ok=True)

    def apply_cap() -> None:
        if cap_bytes:
            resource.setrlimit(resource.RLIMIT_DATA, (cap_bytes, cap_bytes))

    with (folder / "stdout").open("w+") as output, (folder / "stderr").open("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(
            [sys.executable, *map(str, arguments)],
            cwd=folder,
            env=environment,
            stdout=output,
            stderr=errors,
            preexec_fn=apply_cap,
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - start, status
    if status:
        raise RuntimeError(f"{arguments} failed: {(folder / 'stderr').read_text()}")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Run(seconds, peak_bytes, (folder / "stdout").read_text())


def quickest(*arguments: object, folder: Path, tries: int = 3) -> Run:
    """The quickest of several runs, each in a new sub-folder, and so with a new store."""
    return min(run_python(*arguments, folder=folder / str(number)) for number in range(tries))
