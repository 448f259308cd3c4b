"""Everything that a release promises to keep, against the listing in `public_surface.txt`.

After adding something public, run this file to add it to the listing. That never removes an entry.
"""

import dataclasses
import inspect
import tempfile
import textwrap
import types
import typing
from pathlib import Path

import typer

import sparewise
from sparewise.cli import app
from sparewise.schemas import Fault

LISTING = Path(__file__).with_name("public_surface.txt")
PREFACE = """\
# The public surface of Sparewise. Nothing here may be removed, renamed or retyped after a release.
# ! marks what is required, and 1: or *: an argument that may be given by position.
"""
EXPORTS = {
    f"{prefix}{name}": getattr(module, name)
    for prefix, module in (("", sparewise), ("testplan.", sparewise.testplan))
    for name in module.__all__
}
NAMES = {value: name for name, value in EXPORTS.items()}


def commands(group=None, prefix=""):
    group = group or typer.main.get_command(app)
    for name in group.list_commands(None):
        command = group.get_command(None, name)
        if hasattr(command, "list_commands"):
            yield from commands(command, f"{name} ")
        else:
            yield f"{prefix}{name}", command


def flags(command):
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    for place, each in enumerate(arguments, 1):
        yield f"{place if each.nargs == 1 else '*'}:{each.name}{'!' * each.required}"
    for each in command.params:
        if each not in arguments:
            yield from (f"{flag}{'!' * each.required}" for flag in each.opts + each.secondary_opts)


def parameters(function):
    for place, each in enumerate(inspect.signature(function).parameters.values(), 1):
        required = "!" * (each.default is each.empty)
        if each.kind is each.VAR_KEYWORD:
            yield from typing.get_args(each.annotation)[0].__annotations__
        elif each.kind is each.KEYWORD_ONLY:
            yield f"{each.name}{required}"
        else:
            yield f"{'*' if each.kind is each.VAR_POSITIONAL else place}:{each.name}{required}"


def type_name(kind, rows):
    """A class of rows is not public, and so has no name. It is added to `rows`."""
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if origin is typing.Literal:
        return "str"
    names = [type_name(each, rows) for each in arguments if each is not Ellipsis]
    if origin in (typing.Union, types.UnionType):
        return "|".join(names)
    if origin:
        return f"{origin.__name__}[{','.join(names)}]"
    if dataclasses.is_dataclass(kind) and kind not in NAMES:
        rows.append(kind)
        return "row"
    return "None" if kind is type(None) else NAMES.get(kind, kind.__name__)


def fields(owner, kind):
    hints, below = typing.get_type_hints(kind), {}
    names = [field.name for field in dataclasses.fields(kind)]
    yield owner, [f"{name}:{type_name(hints[name], below.setdefault(name, []))}" for name in names]
    for name, rows in below.items():
        for row in rows:
            yield from fields(f"{owner}.{name}", row)


def views(db):
    return sparewise.query(
        "SELECT table_name, list(column_name ORDER BY column_index) AS names FROM duckdb_columns() "
        "WHERE schema_name = 'main' AND NOT internal GROUP BY ALL ORDER BY table_name",
        db=db,
    )


def surface(db):
    found = {"exports": list(EXPORTS)}
    for name, value in EXPORTS.items():
        if inspect.isfunction(value):
            returned = type_name(typing.get_type_hints(value)["return"], [])
            found[f"function {name}"] = [*parameters(value), f"->{returned}"]
        elif dataclasses.is_dataclass(value):
            found.update(fields(f"result {name}", value))
    found.update(fields("error InputError.faults", Fault))
    found.update((f"command {name}", list(flags(command))) for name, command in commands())
    found.update((f"view {view['table_name']}", view["names"]) for view in views(db))
    return found


def listed():
    blocks = LISTING.read_text(encoding="utf-8").removeprefix(PREFACE).strip().split("\n\n")
    return {owner: rest.split() for owner, _, rest in (b.partition("\n") for b in blocks if b)}


def lacking(wanted, found):
    missing = {owner: set(each) - set(found.get(owner, ())) for owner, each in wanted.items()}
    return {owner: entries for owner, entries in missing.items() if entries}


def test_the_public_surface_is_the_one_listed(radar):
    found = surface(radar)
    assert not lacking(listed(), found), "Scripts rely on these. Put them back."
    assert not lacking(found, listed()), "If these are meant to be public, run this file."


def test_each_command_has_the_arguments_of_its_function():
    of_one_side = {"json", "csv", "on_ready"}
    for name, command in commands():
        arguments = {
            each.rpartition(":")[2] for each in parameters(EXPORTS[name.replace(" ", ".")])
        }
        arguments = {each.rstrip("!") for each in arguments}
        assert {each.name for each in command.params} ^ arguments <= of_one_side, name


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sparewise.init(folder, sample="radar")
        sparewise.ingest(folder, db=Path(folder, "store.duckdb"))
        now, before = surface(Path(folder, "store.duckdb")), listed()
    text = PREFACE
    for owner in now | before:
        entries = " ".join(dict.fromkeys([*now.get(owner, ()), *before.get(owner, ())]))
        lines = textwrap.fill(entries, 98, break_long_words=False, break_on_hyphens=False)
        text += f"\n{owner}\n{textwrap.indent(lines, '  ')}\n"
    LISTING.write_text(text, encoding="utf-8")
