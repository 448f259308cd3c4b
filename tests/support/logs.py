"""Small logs whose dates are written as @n, which is n days into 2020."""

import re
from datetime import date, timedelta

import sparewise
from support.folders import write_folder


def day(number):
    return date(2020, 1, 1) + timedelta(days=number)


def load(**tables):
    dated = {k: re.sub(r"@(-?\d+)", lambda m: str(day(int(m[1]))), v) for k, v in tables.items()}
    return sparewise.ingest(write_folder(**dated), max_rejects=1)


def fit(**options):
    result = sparewise.fit(**options)
    rates = {r.niin: (r.source, r.failures, round(r.exposure_hours / 24, 6)) for r in result.rates}
    return rates, {finding.finding: finding.count for finding in result.data_quality}
