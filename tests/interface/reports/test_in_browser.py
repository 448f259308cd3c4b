"""The report in Chromium. `open_page` also fails a test on any error, dialog or request."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

import polars as pl
import pytest

from sparewise.pipelines import store
from sparewise.reports.plan.page import plan_page
from sparewise.reports.plan.record import Structure, read_record
from support.browser import PHONE_PX, scrolls_sideways
from support.pages import HOSTILE_NAMES

pytest_plugins = ["support.browser"]
pytestmark = pytest.mark.slow


def column(page, table, heading):
    """The cells that show, without their notes."""
    headings = page.locator(f"#{table} th").all_text_contents()
    cells = page.locator(f"#{table} td:nth-child({headings.index(heading) + 1}):visible")
    return cells.evaluate_all("cells => cells.map(cell => cell.firstChild?.textContent)")


def test_the_first_screen_has_the_answer_and_the_cautions(open_page, fleet_run):
    page = open_page(fleet_run.page, width=1280, height=720)
    for part in ("h1", ".key-figures", ".opening .warnings", ".opening .chart"):
        box = page.locator(part).bounding_box()
        assert box["y"] + box["height"] <= 720, part


def test_sorting_goes_by_value_over_every_row(open_page, fleet_run):
    page = open_page(fleet_run.page)
    costs = sorted(line.total_cost for line in fleet_run.plan.lines)
    assert len(costs) > 25
    for expected in (costs, costs[::-1]):
        page.locator("#spares").get_by_role("button", name="Cost", exact=True).click()
        assert column(page, "spares", "Cost") == [f"{cost:,.2f}" for cost in expected[:25]]


def test_search_finds_a_name_or_an_nsn_in_any_row(open_page, fleet_run):
    page, lines = open_page(fleet_run.page), fleet_run.plan.lines
    search, last = page.locator("#spares input"), lines[-1]
    search.fill(last.nomenclature.lower())
    assert last.niin in column(page, "spares", "NIIN")
    search.fill(f"5960-{last.niin[:2]}-{last.niin[2:5]}-{last.niin[5:]}")
    assert column(page, "spares", "NIIN") == [last.niin]
    assert page.inner_text("#spares [role=status]") == f"1 of {len(lines)} rows match"


def test_choosing_a_point_shows_its_list(open_page, radar_run):
    page, points = open_page(radar_run.page), radar_run.plan.tradeoff

    def check(index):
        expected = sum((Counter(point.changes) for point in points[: index + 1]), Counter())
        niins, counts = (column(page, "chosen-list", name) for name in ("NIIN", "Add"))
        assert Counter(dict(zip(niins, map(int, counts), strict=True))) == expected
        assert page.inner_text("#chosen") == f"{index} spares: {points[index].probability:.1%}"

    page.locator("#chosen-list button").click()
    page.locator("#tradeoff .dot").nth(20).click()
    check(20)
    page.locator("#point").fill("4")
    page.locator("#point").press("ArrowLeft")
    check(3)


def test_the_tree_opens_on_its_weak_blocks_and_collapses(open_page, radar_run):
    page = open_page(radar_run.page)
    blocks, weak = page.locator(".tree b:visible"), page.locator(".tree mark:visible")
    assert weak.count() == page.locator(".tree mark").count() == 5
    page.get_by_text("Expand all").click()
    assert blocks.count() == 57
    page.locator(".tree summary").first.click()
    assert blocks.all_inner_texts() == ["421"]


def test_every_line_shows_on_paper_and_without_scripts(open_page, fleet_run):
    printed = open_page(fleet_run.page)
    printed.emulate_media(media="print")
    for page in (printed, open_page(fleet_run.page, scripts=False)):
        assert page.locator("#spares tbody tr:visible").count() == len(fleet_run.plan.lines)
        assert page.locator("#tradeoff table:visible").count() == 1
        assert page.locator("button:visible", has_text="more").count() == 0


@pytest.mark.parametrize("run", ["fleet_run", "hostile_run"])
def test_a_phone_needs_no_sideways_scroll_and_no_magnifier(open_page, request, run):
    page = open_page(request.getfixturevalue(run).page, width=PHONE_PX)
    assert not scrolls_sideways(page)
    boxes = page.locator("svg text:visible").evaluate_all(
        "texts => texts.map(text => text.getBoundingClientRect().toJSON())"
    )
    assert min(box["height"] for box in boxes) >= 12
    assert all(box["left"] >= 0 and box["right"] <= PHONE_PX for box in boxes)


def test_hostile_names_stay_text(open_page, hostile_run):
    page = open_page(hostile_run.page)
    assert page.title() == "</title><b>S: spares for 90 days"
    assert sorted(column(page, "spares", "Name")) == sorted(HOSTILE_NAMES)
    assert sorted(column(page, "chosen-list", "Name")) == sorted(HOSTILE_NAMES)
    assert "\\x1b[31m\\u202eRED" in page.inner_text(".tree")
    assert page.locator("img, i, r").count() == 0


def test_twenty_thousand_lines_and_a_deep_tree_stay_small(open_page, fleet_run):
    with store.read_store(fleet_run.db) as database:
        record = read_record(database, fleet_run.plan)
    plan, niins = record.plan, [f"{index:09d}" for index in range(20_000)]
    name = "CIRCUIT CARD ASSEMBLY, POWER AMPLIFIER"
    lives = tuple(replace(plan.with_spares.niins[0], niin=niin) for niin in niins)
    plan = replace(
        plan,
        spares=dict.fromkeys(niins, 1),
        lines=tuple(replace(plan.lines[0], niin=niin, nomenclature=name) for niin in niins),
        tradeoff=(plan.tradeoff[0], replace(plan.tradeoff[-1], changes=dict.fromkeys(niins, 2))),
        with_spares=replace(plan.with_spares, niins=lives),
    )
    ids = [f"B{index}" for index in range(7_382)]
    parents = [None, *ids[:198], *(ids[index % 199] for index in range(199, len(ids)))]
    blocks = pl.DataFrame({"block_id": ids, "parent_id": parents, "name": name}).with_columns(
        installed=3,
        required=2,
        is_standby=False,
        children_required=None,
        common_cause=0.0,
        standby_rate=0.0,
    )
    places = {"niin": niins, "block_id": (ids * 3)[: len(niins)], "operating_copies": 3.0}
    structure = Structure(blocks=blocks, placements=pl.DataFrame(places))
    large = replace(record, plan=plan, names=dict.fromkeys(niins, name), structure=structure)
    assert Path("large.html").write_bytes(plan_page(large).encode()) < 10_000_000

    page = open_page("large.html")
    assert page.locator(".tree b").count() == len(ids)
    page.locator("#spares input").fill(niins[-1])
    assert column(page, "spares", "NIIN") == niins[-1:]
