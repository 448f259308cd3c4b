"""Rewrite docs/reference/validation.md from what Sparewise computes today.

    python docs/validation/build.py

Each numbered module beside this one gives a section, from a function `section(scratch_folder)`.
"""

import runpy
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
PAGE = HERE.parent / "reference" / "validation.md"
OPENING = """# Validation

Sparewise's results beside published ones. `python docs/validation/build.py` computes every
Sparewise figure here and rewrites this page, and a test fails if the page is out of date.

NIIN is national item identification number, and SD standard deviation. MTBF is mean time between
failures; MTBCF and MDBCF are the mean time and the mean days between critical failures. The
[glossary](../glossary.md) has the other terms.
"""


def page() -> str:
    sys.path.insert(0, str(HERE))
    sections = [OPENING]
    for module in sorted(HERE.glob("[0-9]*.py")):
        with tempfile.TemporaryDirectory() as scratch:
            sections.append(runpy.run_path(str(module))["section"](Path(scratch)).strip() + "\n")
    return "\n".join(sections)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
