"""What a run publishes in Prefect, read by a real Markdown parser."""

import re

from markdown_it import MarkdownIt

import sparewise
from sparewise.reports.artifacts import artifacts_of
from support.stores import plant

NAME = r"<b>x</b> ![a](b) `c` *d* _e_ ~~f~~ a\|b &amp; $g$ www.example.com http://h"


def test_users_text_stays_text():
    folder = plant(parts=f"system,niin,quantity,nomenclature\n1. # Ünit,PUMP,2,{NAME}")
    spares, quality = artifacts_of(folder, sparewise.run(folder))
    parser = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    for artifact in (spares, quality):
        assert re.fullmatch("[a-z0-9-]+", artifact.key)
        tokens = parser.parse(artifact.markdown)
        assert {child.type for token in tokens for child in token.children or ()} == {"text"}
        assert "ordered_list_open" not in {token.type for token in tokens}
    cells = [t.children[0].content for t in parser.parse(spares.markdown) if t.children]
    (name,) = (cell for cell in cells if cell.startswith("<b>"))
    assert name.replace("\u2060", "") == NAME
    assert not re.search(r"www\.|http://", name)
