"""Notices as users meet them: what leads, `--strict` and `accept`."""

import gzip
import json
from pathlib import Path

import openpyxl
import pytest

import sparewise
from sparewise.reports.artifacts import artifacts_of
from sparewise.reports.summaries.notices import triage
from sparewise.schemas import Notice
from support.command_line import invoke, invoke_json
from support.folders import RADAR, ROOT, write_folder
from support.pages import words

UNRATED = "unrated_left_out"


def folder(plan=""):
    """B has no rate, which could leave a ship short. That A's is a given MTBF cannot."""
    return write_folder(
        parts="niin,quantity\nA,1\nB,1",
        rates="niin,mtbf_hours\nA,2000",
        toml=f'[plan]\nrates = "point"\n{plan}',
    )


def by_code(result):
    return {notice.code: notice for notice in result.notices}


@pytest.mark.slow
def test_those_that_could_leave_a_ship_short_lead_and_all_are_written_out():
    said = invoke("run", folder()).stderr
    result = sparewise.run(folder())
    grave, mild = by_code(result)[UNRATED], by_code(result)["given_mtbfs"]
    assert result.notices == result.systems[0].notices
    first_screen, _, rest = words("results/report.html").partition("The spares list")
    for leading in (said, first_screen):
        assert all(part in leading for part in (grave.text, grave.remedy, grave.code))
        assert mild.text not in leading
    assert "cannot leave a ship short" in said
    sheet = {row[1] for row in openpyxl.load_workbook("results/spares.xlsx")["Notices"].values}
    artifact = next(artifacts_of(folder(), result)).markdown.replace("\\", "")
    for everything in (rest, sheet, artifact):
        assert all(notice.text in everything for notice in result.notices)


@pytest.mark.slow
def test_strict_exits_4_with_the_result_written():
    result = invoke_json("run", folder(), "--strict", exit_code=4)
    assert result["systems"][0]["spares"] == {"A": 2}
    assert Path("results/spares.csv").exists()
    assert invoke_json("spares", "--strict", exit_code=4)["plan_id"] == 1
    assert invoke("spares", "--strict", "--accept", UNRATED).exit_code == 0
    assert invoke("spares", "--strict", "--other-mtbf", 200).exit_code == 3
    with pytest.raises(sparewise.NoticeError, match=UNRATED) as raised:
        sparewise.spares(strict=True)
    assert raised.value.result.spares == {"A": 2}


@pytest.mark.slow
def test_clean_records_pass_strict():
    assert invoke("run", RADAR, "--strict").exit_code == 0


@pytest.mark.slow
def test_an_accepted_notice_leaves_the_terminal_and_stays_in_every_result():
    assert invoke("run", folder("strict = true")).exit_code == 4
    printed = invoke("run", folder(f'strict = true\naccept = ["{UNRATED}"]'))
    assert (printed.exit_code, UNRATED in printed.stderr) == (0, False)
    assert f"May be too short, accepted {UNRATED}" in words("results/report.html")
    plan = sparewise.spares()
    for result in (plan, plan.with_spares, sparewise.endurance(), sparewise.report()):
        assert by_code(result)[UNRATED].accepted
    assert not by_code(plan)["given_mtbfs"].accepted


def test_a_misspelt_code_is_refused_before_any_work():
    result = invoke("run", folder(), "--accept", "unrated_leftout")
    assert (result.exit_code, Path("sparewise.duckdb").exists()) == (2, False)
    assert f"Did you mean '{UNRATED}'" in result.stderr


def test_many_notices_of_one_kind_give_their_remedy_once():
    def notice(code, effect, text):
        return Notice(code=code, effect=effect, text=text, remedy="Mend it.")

    found = [notice("mild", "too_many", "x"), notice("vague", "either", "y")]
    found += [notice("grave", "too_few", str(number)) for number in range(10)]
    grave, vague = triage(found).leading
    assert (grave.texts, grave.more, vague.code) == (["0", "1", "2"], 7, "vague")
    assert triage(found).folded == found[:1]


def test_a_format_1_store_opens_and_reports_its_plan():
    fixture = ROOT / "tests" / "pipelines" / "store" / "formats" / "format-1.gz"
    Path("sparewise.duckdb").write_bytes(gzip.decompress(fixture.read_bytes()))
    ((system, plan_id),) = sparewise.report().plan_ids.items()
    (stored,) = sparewise.query(f"FROM out.plans WHERE plan_id = {plan_id}")
    text = words("results/report.html")
    assert f"{system}: spares for 90 days Add {stored['total_spares']} spares" in text
    assert f"Chance with this list {stored['probability']:.1%}" in text
    assert "by Sparewise 0.1.0" in text
    assert [warning in text for warning in json.loads(stored["warnings"])] == [True] * 3
