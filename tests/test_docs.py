"""The manual's commands run, print what it shows, and its links lead somewhere."""

import re
import runpy
import shlex
from pathlib import Path

import pytest

from support.command_line import invoke
from support.folders import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
FENCED = re.compile(r"^```(\w*) ?(\S*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def blocks(page):
    return FENCED.findall(page.read_text(encoding="utf-8"))


def sample_name(readme):
    return readme.parent.name


def run_commands(text):
    printed = ""
    for line in text.replace("\\\n", " ").splitlines():
        words = shlex.split(line, comments=True)
        if words[:1] == ["sparewise"]:
            result = invoke(*words[1:])
            assert result.exit_code == (3 if "exits 3" in line else 0), (line, result.output)
            printed += result.output
        else:
            # The make targets are what runs this test.
            assert words[:1] in ([], ["make"]), line
    return printed


@pytest.mark.slow
@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if {"sh", "python"} & {language for language, _, _ in blocks(page)}],
    ids=lambda page: page.name,
)
def test_the_examples_run(page):
    names, printed = {}, ""
    for language, path, text in blocks(page):
        if path:
            Path(path).parent.mkdir(exist_ok=True)
            Path(path).write_text(text, encoding="utf-8")
        elif language == "sh":
            printed = " ".join(run_commands(text).split())
        elif language == "python":
            exec(text, names)
        elif language == "output":
            for line in text.splitlines():
                assert " ".join(line.split()) in printed


@pytest.mark.slow
@pytest.mark.parametrize("readme", sorted(ROOT.glob("sample_data/*/README.md")), ids=sample_name)
def test_a_sample_runs_as_its_readme_says(readme):
    assert invoke("init", ".", "--sample", sample_name(readme)).exit_code == 0
    ((_, _, commands),) = blocks(readme)
    assert run_commands(commands)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_a_heading(page):
    prose = FENCED.sub("", page.read_text(encoding="utf-8"))
    for link in re.findall(r"\]\((?!http)([^)]+)\)", prose):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    paths = [page.relative_to(ROOT).as_posix() for page in PAGES[1:]]
    assert [path for path in paths if f"({path})" not in readme] == []


@pytest.mark.slow
def test_the_validation_page_is_what_its_script_computes():
    build = runpy.run_path(str(ROOT / "docs" / "validation" / "build.py"))
    assert build["page"]() == build["PAGE"].read_text(encoding="utf-8")
