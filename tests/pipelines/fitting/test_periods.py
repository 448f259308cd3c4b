"""Rates from failure_metrics."""

import itertools
import random
from datetime import date, timedelta

import pytest
from scipy import stats

import sparewise
from support.folders import write_folder

HEADER = "niin,start_date,end_date,energized_hours,critical_failures,total_failures\n"


def fit_of(text, **options):
    sparewise.ingest(write_folder(metrics=text))
    return sparewise.fit(**options)


def days_covered(periods):
    """None if any two overlap by more than the day on which one ends and the next starts."""
    ordered = sorted(periods)
    if any(later[0] < earlier[1] for earlier, later in itertools.pairwise(ordered)):
        return None
    return len({day for start, end in periods for day in range(start, end + 1)})


def test_the_periods_chosen_cover_as_much_as_brute_force_finds():
    rng, first_day = random.Random(1), date(2020, 1, 1)
    periods = {
        f"P{niin}": [
            (s := rng.randrange(20), s + rng.randrange(9)) for _ in range(rng.randint(1, 8))
        ]
        for niin in range(150)
    }
    rows = [
        f"{niin},{first_day + timedelta(start)},{first_day + timedelta(end)},100,1,1"
        for niin, spans in periods.items()
        for start, end in spans
    ]
    rates = fit_of(HEADER + "\n".join(rows)).rates
    used = sparewise.query("SELECT niin, start_date, end_date FROM out.periods")
    assert len(rates) == 150
    for rate in rates:
        chosen = [
            ((row["start_date"] - first_day).days, (row["end_date"] - first_day).days)
            for row in used
            if row["niin"] == rate.niin
        ]
        spans = periods[rate.niin]
        subsets = (s for n in range(len(spans)) for s in itertools.combinations(spans, n + 1))
        assert days_covered(chosen) == max(days_covered(subset) or 0 for subset in subsets)
        assert (rate.failures, rate.exposure_hours) == (len(chosen), 100 * len(chosen))


def test_a_newer_file_corrects_the_same_period():
    fit_of(HEADER + "A,2020-01-01,2020-12-31,9000,9,9")
    sparewise.ingest(write_folder(later=HEADER + "A,2020-01-01,2020-12-31,8000,2,2"))
    (rate,) = sparewise.fit().rates
    assert (rate.failures, rate.exposure_hours) == (2, 8000)


@pytest.mark.parametrize(("failures", "count"), [("critical", 3), ("all", 8)])
def test_rate_and_chi_square_bounds(failures, count):
    text = HEADER + "A,2020-01-01,2020-06-30,4000,1,5\nA,2020-06-30,2020-12-31,8000,2,3"
    (rate,) = fit_of(text, failures=failures).rates
    assert rate.rate_per_hour == pytest.approx(count / 12_000)
    assert rate.mdbcf_days == pytest.approx(500 / count)
    assert rate.rate_low == pytest.approx(stats.chi2.ppf(0.05, 2 * count) / 24_000)
    assert rate.rate_high == pytest.approx(stats.chi2.ppf(0.95, 2 * count + 2) / 24_000)


def test_no_failures_give_an_upper_bound_and_no_mdbcf():
    (rate,) = fit_of(HEADER + "A,,,1000,0,0").rates
    assert (rate.rate_per_hour, rate.rate_low, rate.mdbcf_days) == (0, 0, None)
    assert rate.rate_high == pytest.approx(2.995732e-3)


def test_total_failures_stand_in_and_an_mtbf_is_only_a_cross_check():
    result = fit_of("niin,energized_hours,total_failures,mtbf_hours\nA,1000,4,900")
    assert result.rates[0].rate_per_hour == 0.004
    assert {finding.finding for finding in result.data_quality} == {
        "total_failures_only",
        "mtbf_disagrees",
    }


def test_a_bad_record_is_set_aside_with_its_failures():
    good = "".join(f"N{i},,,1000,1,1\n" for i in range(20))
    result = sparewise.ingest(write_folder(metrics=HEADER + good + "X,,,-5,2,2\nY,,,10,3,1"))
    assert (result.loaded, result.rejected) == (20, 2)
    assert result.failures_set_aside >= 3
    rejects = sparewise.query('SELECT file, "row", value FROM core.rejects ORDER BY "row"')
    assert rejects[0] == {"file": "metrics.csv", "row": 22, "value": "-5"}
    assert rejects[1]["row"] == 23
    assert sparewise.query("SELECT count(*) AS n FROM raw.failure_metrics") == [{"n": 22}]


def test_too_many_bad_records_fail_the_load():
    folder = write_folder(metrics=HEADER + "A,,,1000,1,1\nB,,,soon,1,1")
    with pytest.raises(sparewise.InputError, match="--max-rejects"):
        sparewise.ingest(folder)
    assert sparewise.ingest(folder, max_rejects=0.5).rejected == 1
