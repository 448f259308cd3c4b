"""Copies of a TOML file with some values changed."""

import re
from pathlib import Path


def edited(source, changes=(), name="edited.toml"):
    """Keys are `key` or `table.key`. A value is TOML text or a number; None removes its line."""
    text = source.read_text(encoding="utf-8")
    for path, value in dict(changes).items():
        table, _, key = path.rpartition(".")
        start = re.search(rf"(?m)^\[+{table}\]+\n", text).end() if table else 0
        body, bracket, rest = text[start:].partition("\n[")
        body = re.sub(rf"(?m)^{key} = .*\n", "", body)
        line = "" if value is None else f"{key} = {value}\n"
        text = text[:start] + line + body + bracket + rest
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text, encoding="utf-8")
    return Path(name)
