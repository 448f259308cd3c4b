"""Which folder may import what."""

import ast
import doctest
import importlib
import tomllib

import pytest

from support.folders import ROOT

LAYERS = {
    "models": set(),
    "schemas": set(),
    "pipelines": {"models", "schemas"},
    "sparewise": {"models", "schemas", "pipelines"},
}
NOT_IN_MODELS = {"duckdb", "polars", "prefect", "rich", "typer", "pathlib", "os", "matplotlib"}


def sources(folder):
    return sorted((ROOT / folder).rglob("*.py"))


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from ((0, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.level, node.module or ""


@pytest.mark.parametrize("folder", LAYERS)
def test_a_folder_imports_only_the_exports_of_those_below_it(folder):
    allowed = {f"sparewise.{lower}" for lower in LAYERS[folder]}
    allowed |= {"sparewise"} if folder == "sparewise" else set()
    for path in sources(folder):
        depth = len(path.relative_to(ROOT / folder).parts)
        for level, module in imports(path):
            top = module.partition(".")[0]
            assert level <= depth, (path, module)
            if level == 0 and top in LAYERS:
                assert module in allowed, (path, module)
            assert not (folder == "models" and level == 0 and top in NOT_IN_MODELS), (path, module)


def test_every_package_is_listed_for_the_wheel():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    found = {
        ".".join(["sparewise", *path.parent.relative_to(ROOT).parts]).replace(
            "sparewise.sparewise", "sparewise"
        )
        for folder in LAYERS
        for path in sources(folder)
    }
    assert found <= set(settings["tool"]["setuptools"]["packages"])


def test_the_examples_in_the_models_docstrings():
    results = []
    for path in sources("models"):
        if ">>>" in path.read_text(encoding="utf-8"):
            name = ".".join(["sparewise", *path.relative_to(ROOT).with_suffix("").parts])
            results.append(doctest.testmod(importlib.import_module(name)))
    assert sum(result.attempted for result in results) > 0
    assert sum(result.failed for result in results) == 0
