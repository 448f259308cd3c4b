"""A part's jobs and their sizes, as `explain` and the report say them."""

from datetime import date, timedelta

import openpyxl
import pytest

import sparewise
from support.command_line import invoke
from support.folders import write_folder
from support.pages import words

SIZES = {"BELT": [6] * 20, "SEAL": [1, 1, 1, 4, 4, 11], "FAN": [1] * 5, "BOLT": [2, 2, 3, 5, 8, 40]}
IN_WORDS = {
    "BELT": "120 units in 20 jobs, always 6 at a time",
    "SEAL": "22 units in 6 jobs: 3 took 1, 2 took 4, 1 took 11",
    "BOLT": "60 units in 6 jobs of 2 to 40 units, most often 2",
}


@pytest.mark.slow
def test_jobs_are_said_as_they_were_logged():
    log = [
        f"A,{niin},{date(2015, 2, 1) + timedelta(3500 * job // len(sizes))},failure,{units}"
        for niin, sizes in SIZES.items()
        for job, units in enumerate(sizes)
    ]
    folder = write_folder(
        parts="niin,quantity\nBELT,6\nSEAL,12\nFAN,1\nBOLT,40",
        assets="asset,observed_from,observed_to\nA,2015-01-01,2024-12-31",
        events="\n".join(["asset,niin,date,action,quantity", *log]),
    )
    sparewise.run(folder, replay=False)
    section = words("results/report.html").partition("How demand comes")[2].partition("The risk")[0]
    assert "207 units went in 37 jobs, of which 29 took more than one." in section
    assert "FAN" not in section
    cells = {
        cell
        for row in openpyxl.load_workbook("results/spares.xlsx")["Rates"].values
        for cell in row
    }
    for niin, said in IN_WORDS.items():
        assert said in section
        assert said in cells
        assert f"That is {said}." in invoke("explain", niin).stdout
