"""The tables that a script of `sql/rates` declares, and those that its SQL uses."""

import re
from functools import cache

from support.folders import ROOT

FOLDER = ROOT / "sql" / "rates"
_SCHEMAS = ("raw.", "core.", "out.")
_CREATED = r"CREATE OR REPLACE TEMP (?:TABLE|VIEW) (\w+)"


def script_names():
    return sorted(path.stem for path in FOLDER.glob("*.sql"))


def _text(name):
    return (FOLDER / f"{name}.sql").read_text(encoding="utf-8")


@cache
def _temporary_tables():
    return {table for name in script_names() for table in re.findall(_CREATED, _text(name))}


def declared_by(name):
    """The tables under each of the header's labels. A list goes on over lines that are indented."""
    header = _text(name).partition("\n\n")[0].replace("\n--     ", " ")
    found = dict(re.findall(r"^-- (Reads|Makes|Changes): (.+)$", header, re.MULTILINE))
    return {label: set(tables.split(", ")) for label, tables in found.items()}


def used_by(name):
    sql = re.sub(r"--.*|'[^'\n]*'", "", _text(name))
    made = set(re.findall(_CREATED, sql))
    changed = set(re.findall(r"(?:INSERT INTO|DELETE FROM|UPDATE) ([\w.]+)", sql))
    named = re.findall(r"(?<!DELETE )(?:FROM|JOIN)\s+([\w.]+)", sql)
    named += re.findall(r"FROM with_\w*hours\((\w+)\)", sql)
    named += ["duty_clock", "meter_clock"] if "with_hours(" in sql else []
    read = {n for n in named if n in _temporary_tables() or n.startswith(_SCHEMAS)}
    found = {"Reads": read - made, "Makes": made, "Changes": changed - made}
    return {label: tables for label, tables in found.items() if tables}


def header_lines(tables_by_label):
    lines = []
    for label, tables in tables_by_label.items():
        lines.append(f"-- {label}:")
        for table in f"{', '.join(sorted(tables))}".split():
            if len(lines[-1]) + len(table) >= 100:
                lines.append("--    ")
            lines[-1] += f" {table}"
    return "\n".join(lines)
