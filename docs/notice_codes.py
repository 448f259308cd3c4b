"""Writes reference/notices.md from the declarations in schemas/notices.

Run: python docs/notice_codes.py
"""

import re
from pathlib import Path
from string import Formatter

from sparewise.schemas.notices import KINDS

PAGE = Path(__file__).resolve().parent / "reference" / "notices.md"
HEADINGS = {
    "too_few": "The list may be too short",
    "either": "The list may be wrong either way",
    "too_many": "The list may be too long",
    "none": "The list is unaffected",
}
INTRODUCTION = """\
# Notices

A notice says what Sparewise set aside or assumed, how that could make a result wrong, and what to
do about it. Every result has `notices`, each with a `code`, an `effect`, a `text` and a `remedy`.
`warnings` holds their texts alone. A notice follows from the state of the store, so it comes back
with every result that it bears on until its cause is removed.

| `effect` | The list may be | Trips `--strict` |
|---|---|---|
| `too_few` | Too short: the stated chance is too high | Yes |
| `either` | Wrong in either direction | Yes |
| `too_many` | Longer than it needs to be | No |
| `none` | Unaffected | No |

With `--strict`, `run`, `spares`, `audit` and `replay` exit with status 4 if a notice trips it. The
result is still stored and written. Use it where a script passes the list on unread.

Once you have looked into a notice and can live with it, name its code in `sparewise.toml`:

```toml
[plan]
accept = ["no_impact_row"]
```

Or give `--accept CODE` for one command. In Python, `strict=True` raises `NoticeError`, whose
`result` is the result.

An accepted notice leaves the terminal and no longer trips `--strict`. It stays in the report, and
in the JSON with `accepted` true. Codes never change between releases, but their wording may.

`make docs` generates the lists below. Words in *italics* stand for what a notice fills in. The
[glossary](../glossary.md) explains NIIN, MTBF and the other terms."""


def page() -> str:
    blocks = [INTRODUCTION]
    for effect, heading in HEADINGS.items():
        rows = [
            f"| `{code}` | {cell(kind.text)} | {cell(kind.remedy)} |"
            for code, kind in sorted(KINDS.items())
            if kind.effect == effect
        ]
        blocks += [f"## {heading}", "\n".join(["| Code | Says | Remedy |", "|---|---|---|", *rows])]
    return "\n\n".join(blocks) + "\n"


def cell(template: str) -> str:
    """A template as Markdown, with the names of its fields in italics."""
    pieces = []
    for literal, field, _, _ in Formatter().parse(template):
        pieces.append(re.sub(r"[|*<]", r"\\\g<0>", literal))
        if field:
            pieces.append(f"*{re.sub(r'[._]', ' ', field)}*")
    return " ".join("".join(pieces).replace("**", "* *").split())


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
