"""Which folder may import what."""

import ast
import doctest
import graphlib
import importlib
from importlib.util import resolve_name

import pytest

from support.folders import ROOT

LAYERS = {
    "models": set(),
    "schemas": set(),
    "pipelines": {"models", "schemas"},
    "sparewise": {"models", "schemas", "pipelines"},
}
NOT_IN_MODELS = {"duckdb", "polars", "prefect", "rich", "typer", "pathlib", "os", "matplotlib"}
# It exists to keep the models from printing, which takes a file descriptor.
SILENCES_THE_SOLVER = ("solver_output.py", "os")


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
            if folder == "models" and level == 0 and (path.name, top) != SILENCES_THE_SOLVER:
                assert top not in NOT_IN_MODELS, (path, module)


def module_name(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    return ".".join(["sparewise", *parts[parts[0] == "sparewise" :]]).removesuffix(".__init__")


def imported_names(path):
    """The full name of everything that a file imports, inside functions too."""
    package = module_name(path.with_name("__init__.py"))
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{source}.{alias.name}" for alias in node.names)


def import_graph():
    """Each module, with those that it imports. A stub's names count as its package's imports."""
    files = [path for folder in LAYERS for path in sources(folder)]
    files += [path for folder in LAYERS for path in (ROOT / folder).rglob("__init__.pyi")]
    graph = {module_name(path): set() for path in files}
    for path in files:
        for name in imported_names(path):
            module = name if name in graph else name.rpartition(".")[0]
            graph[module_name(path)] |= {module} & graph.keys()
    return graph


def test_no_modules_import_each_other_in_a_cycle():
    graph = import_graph()
    assert "sparewise.deployment" in graph["sparewise.api.run"], "An import inside a function"
    graphlib.TopologicalSorter(graph).prepare()


def test_the_examples_in_the_models_docstrings():
    results = []
    for path in sources("models"):
        if ">>>" in path.read_text(encoding="utf-8"):
            results.append(doctest.testmod(importlib.import_module(module_name(path))))
    assert sum(result.attempted for result in results) > 0
    assert sum(result.failed for result in results) == 0
