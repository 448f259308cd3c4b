"""HiGHS prints straight to file descriptor 1, which must not reach the user."""

import json
import os
import subprocess
import sys

import pytest
from scipy.optimize import Bounds, milp

import sparewise
from sparewise.models.sparing.solver_output import solver_silenced
from support.folders import ROOT


def solve_aloud():
    return milp([1.0], integrality=[1], bounds=Bounds(2, 5), options={"disp": True}).x[0]


def test_the_solver_is_silenced_and_the_output_then_restored(capfd):
    with solver_silenced():
        assert solve_aloud() == 2
    os.write(1, b"after")
    assert capfd.readouterr().out == "after"
    solve_aloud()
    with solver_silenced():
        assert "HiGHS" in capfd.readouterr().out


@pytest.mark.slow
def test_json_stays_whole_under_two_limits():
    sparewise.ingest(ROOT / "sample_data" / "fleet")
    flags = ["--budget", "80000", "--max-weight", "250", "--json"]
    command = [sys.executable, "-m", "sparewise", "spares", *flags]
    plan = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert plan["total_weight"] <= 250
