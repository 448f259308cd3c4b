"""Returns net against their issues, whichever file holds them."""

import random

import pytest

import sparewise
from support.folders import write_folder
from support.stores import rows

HEADER = "asset,niin,date,job_id,quantity"
SIGNED = """[[source]]
file = "*.csv"
table = "events"
constants.action = "failure"
issue_sign = "positive"
"""


@pytest.mark.slow
def test_a_return_cancels_the_latest_issues_of_its_job():
    lines = [
        "S,A,2021-01-09,J1,-3",
        "S,A,2021-01-01,J1,2",
        "S,A,2021-01-02,J1,2",
        "S,A,2021-01-03,J2,1",
        "S,A,2021-01-10,J1,5",
        "S,A,2021-01-04,J3,-1",
        "S,A,2021-01-04,J4,",
    ]
    folder = write_folder(log="\n".join([HEADER, *lines]), toml=SIGNED)
    with pytest.raises(sparewise.InputError, match="reverses more than was issued"):
        sparewise.ingest(folder, max_rejects=0.2)
    result = sparewise.ingest(folder, max_rejects=0.3)
    assert rows("SELECT row_number, quantity FROM core.events ORDER BY 1") == [
        (3, 1),
        (5, 1),
        (6, 5),
    ]
    assert rows('SELECT "row", "column" FROM core.rejects ORDER BY 1') == [
        (7, "quantity"),
        (8, "quantity"),
    ]
    assert (result.loaded, result.rejected) == (3, 2)
    assert "returns_unmatched" in [notice.code for notice in result.notices]

    sparewise.ingest(write_folder(earlier=f"{HEADER}\nS,A,2020-12-30,J3,3"))
    assert rows("SELECT quantity FROM core.events WHERE job_id = 'J3'") == [(2,)]
    assert rows('SELECT "row" FROM core.rejects') == [(8,)]


def test_netting_agrees_with_a_stack_of_issues():
    draw = random.Random(1)
    stacks, lines = {job: [] for job in "ABCDEFGH"}, []
    for day in range(1, 29):
        for job, stack in stacks.items():
            quantity = draw.choice([-3, -1, -1, 1, 2, 3])
            lines.append(f"S,P,2021-01-{day:02},{job},{quantity}")
            stack += [day] * quantity
            del stack[max(len(stack) + min(quantity, 0), 0) :]
    sparewise.ingest(write_folder(log="\n".join([HEADER, *lines]), toml=SIGNED), max_rejects=1)
    stored = rows("SELECT job_id, day(date), quantity FROM core.events ORDER BY ALL")
    assert stored == [(j, d, s.count(d)) for j, s in stacks.items() for d in sorted(set(s))]
