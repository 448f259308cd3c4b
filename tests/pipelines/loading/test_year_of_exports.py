"""A made-up year of monthly exports, against the true records that they were taken from."""

import random
from dataclasses import dataclass, field
from datetime import date, timedelta

import pytest

import sparewise
from support.folders import write_folder
from support.stores import codes, rows

HEADER = "asset,Material,date,action,quantity,job_id"
ASSETS = "asset,observed_from,observed_to\nA,2024-01-01,2025-01-01\nB,2024-01-01,2025-01-01"
PARTS = "Material,quantity,unit_cost\n{},2,10\n{},4,25\n{},1,90"
SETTINGS = '[[source]]\nfile = "log*.csv"\nissue_sign = "positive"\nnewest_wins = {}'
EVENTS = "SELECT asset, niin, date::DATE, action, quantity, job_id FROM core.events ORDER BY job_id"


@dataclass
class Job:
    number: str
    asset: str
    part: int
    day: date
    action: str
    quantity: int
    returns: list = field(default_factory=list)

    @property
    def used(self):
        return self.quantity - len(self.returns)


class Plant:
    """Keeps the true records. Each export has this month and the last, as they now stand."""

    def __init__(self, seed):
        self.draw = random.Random(seed)
        self.jobs, self.cancelled, self.links = [], set(), []
        self.numbers = ["4711", "05512044", "412-7730"]

    def work(self, month):
        draw, first = self.draw, date(2024, month, 1)
        recent = [job for job in self.jobs if job.day.month == month - 1 and 1 < job.day.day < 28]
        for job in draw.sample(recent, min(3, len(recent))):
            self.correct(job, first)
        # An export shows which days it covers only by its rows, so each month has both ends.
        for place, day in enumerate([0, 27, *draw.choices(range(1, 27), k=8)]):
            action = draw.choice(["failure", "failure", "preventive"])
            cells = "AB"[place % 2], draw.randrange(3), first + timedelta(day), action
            self.jobs.append(Job(f"W{month:02}{place}", *cells, draw.randint(1, 3)))
        if draw.random() < 0.3:
            part = draw.randrange(3)
            self.links.append(f"{self.numbers[part]},{90_000 + month}")
            self.numbers[part] = str(90_000 + month)

    def correct(self, job, first):
        match self.draw.choice(["quantity", "date", "action", "return", "return", "cancel"]):
            case "quantity":
                job.quantity += 1
            case "date":
                job.day += timedelta(self.draw.choice([-1, 1, 28]))
            case "action":
                job.action = {"failure": "preventive", "preventive": "failure"}[job.action]
            case "return":
                job.returns.append(first + timedelta(self.draw.randrange(27)))
            case "cancel":
                self.jobs.remove(job)
                self.cancelled.add(job.number)

    def export(self, month):
        padding = self.draw.choice([0, 18])
        lines = [HEADER]
        for job in self.jobs:
            number = self.numbers[job.part]
            number = number.zfill(padding) if number.isdigit() else number
            for day, quantity in [(job.day, job.quantity), *((day, -1) for day in job.returns)]:
                if day.month >= month - 1:
                    lines.append(f"{job.asset},{number},{day},{job.action},{quantity},{job.number}")
        return "\n".join(lines)

    def truth(self):
        return [
            (job.asset, self.numbers[job.part], job.day, job.action, job.used, job.number)
            for job in sorted(self.jobs, key=lambda job: job.number)
            if job.used
        ]


def spares(db):
    plan = sparewise.spares(db=db)
    return {line.niin: line.spares for line in plan.lines}, pytest.approx(plan.probability)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("seed", "newest_wins"),
    [(0, "true"), (1, "false")]
    + [
        pytest.param(seed, ["true", "false"][seed % 2], marks=pytest.mark.slow)
        for seed in range(2, 6)
    ],
)
def test_the_store_has_the_true_records_or_says_why_it_may_not(seed, newest_wins):
    plant = Plant(seed)
    folder = write_folder(
        assets=ASSETS, parts=PARTS.format(*plant.numbers), toml=SETTINGS.format(newest_wins)
    )
    for month in range(1, 13):
        plant.work(month)
        # The names say nothing of the order.
        write_folder(folder, **{f"log {plant.draw.randrange(10**6)}": plant.export(month)})
        if plant.links:
            write_folder(folder, substitutes="\n".join(["old number,new number", *plant.links]))
        if plant.draw.random() < 0.3:
            renamed = plant.draw.choice(sorted(folder.glob("log*")))
            renamed.rename(folder / f"log renamed in {month}.csv")
        if plant.draw.random() < 0.2:
            folder = folder.rename(f"moved in {month}")
        result = sparewise.ingest(folder)

        stored = rows(EVENTS)
        kept = {row[-1] for row in stored} & plant.cancelled
        assert [row for row in stored if row[-1] not in kept] == plant.truth()
        assert ("rows_not_exported_again" in codes(result)) == bool(kept)
        assert not (kept and newest_wins == "true")
        assert {notice.effect for notice in result.notices} <= {"none", "too_many"}

    if not kept:
        log = "\n".join([HEADER, *(",".join(map(str, row)) for row in plant.truth())])
        true = write_folder("true", assets=ASSETS, parts=PARTS.format(*plant.numbers), log=log)
        sparewise.ingest(true, db="true.duckdb")
        assert spares("sparewise.duckdb") == spares("true.duckdb")
