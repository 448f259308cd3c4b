"""`replacement` and the page of lives, from files to the terminal and the report."""

import re

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import sparewise
from sparewise.reports.charts.axes import Axis, Scale
from support.command_line import invoke, invoke_json
from support.logs import load
from support.stores import rows


@pytest.fixture
def _seals():
    """SEAL has the reference life, CARD a constant rate, and FAN one failure."""
    shares = (np.arange(400) + 0.5) / 400
    ages = {"SEAL": stats.weibull_min(2.5, scale=1000), "CARD": stats.expon(scale=9000)}
    lines = [f"{niin},{age:.2f},true" for niin, law in ages.items() for age in law.ppf(shares)]
    load(
        parts="niin,quantity\nSEAL,1\nCARD,1\nFAN,1",
        lifetimes="\n".join(["niin,age_hours,failed", *lines, "FAN,900,true", "FAN,1200,false"]),
    )


@pytest.mark.slow
@pytest.mark.usefixtures("_seals")
def test_the_reference_age_is_found_stored_and_reported(tmp_path):
    seal, *others = invoke_json("replacement", "--cost-ratio", "5")["niins"]
    assert (seal["niin"], seal["replace_at_hours"]) == ("SEAL", approx(493.047, rel=2e-3))
    to_failure = 5 / stats.weibull_min(2.5, scale=1000).mean()
    assert seal["saving"] == approx(1 - 0.00346204 / to_failure, abs=2e-3)
    assert [(x["niin"], x["replace_at_hours"], x["saving"]) for x in others] == [
        ("CARD", None, 0),
        ("FAN", None, 0),
    ]
    assert others[1]["reason"].startswith("no estimate")
    assert rows("SELECT niin FROM out.replacement_niins WHERE saving > 0") == [("SEAL",)]

    sparewise.spares(days=10)
    sparewise.report(out=tmp_path)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "If a failure costs 5 planned changes, changing by age pays for 1 NIIN" in page
    assert "SEAL on Weibull paper" in page


@pytest.mark.usefixtures("_seals")
def test_it_says_when_replacement_does_not_pay_and_takes_a_stated_shape():
    assert "pays for no part" in invoke("replacement", "--cost-ratio", "1").stdout
    stated = {x.niin: x for x in sparewise.replacement(cost_ratio=5, shape=2.5).niins}
    scale = (900**2.5 + 1200**2.5) ** (1 / 2.5)
    assert stated["FAN"].replace_at_hours == approx(0.493047 * scale, rel=1e-5)
    assert stated["CARD"].replace_at_hours is None


@pytest.mark.parametrize("flags", [[], ["--cost-ratio", "0"], ["--cost-ratio", "nan"]])
def test_the_cost_ratio_is_needed_and_above_zero(flags):
    load(lifetimes="niin,age_hours,failed\nA,10,true")
    result = invoke("replacement", *flags)
    assert result.exit_code == 2
    assert re.search("cost.ratio", result.stderr)


@pytest.mark.usefixtures("_seals")
def test_fit_writes_a_page_only_when_asked(tmp_path):
    assert sparewise.fit().files == ()
    (path,) = sparewise.fit(out=tmp_path / "plots").files
    assert "Wears out: shape 2.5" in path.read_text(encoding="utf-8")


def test_a_weibull_life_is_a_straight_line_on_its_paper():
    hours = np.array([10.0, 100, 1000])
    failed = stats.weibull_min(1.7, scale=600).cdf(hours)
    across, up = Scale(Axis("", paper="log"), hours), Scale(Axis("", True, paper="weibull"), failed)
    assert [across(x) for x in hours] == [up(y) for y in failed] == [0, 50, 100]
    assert {"10", "100", "1,000"} <= {label for _, label in across.ticks}
    assert {"1%", "10%", "50%"} <= {label for _, label in up.ticks}
