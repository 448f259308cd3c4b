"""Turning a template into a page that needs, and may fetch, nothing else."""

import base64
import functools
import hashlib
import html
import textwrap
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from sparewise.pipelines import store
from sparewise.schemas import Notice, counted, listed

from . import figures
from .files import replacing
from .plain_text import visible
from .summaries.notices import EFFECT_LABELS, triage
from .summaries.summary import Summary
from .summaries.tables import Cell, Table, cell_text, holds_figures

_TEMPLATES = Path(__file__).with_name("templates")
_LETTERS_ON_ONE_LINE = 22
_NOTICE_LETTERS = 260


def write_page(
    path: Path, template: str, summary: Summary, notices: Iterable[Notice], /, **context: Any
) -> Path:
    """Write the page whole, or leave the file as it was."""
    page = render_page(template, summary, notices, **context)
    with replacing(path) as draft:
        draft.write_bytes(page.encode())
    return path


def render_page(
    template: str,
    summary: Summary,
    notices: Iterable[Notice],
    /,
    *,
    scripts: Sequence[str] = (),
    **context: Any,
) -> str:
    """`scripts` names further files in `templates/`. The page's policy lets only these run."""
    script = "\n".join(map(_source, ["kit/tables.js", *scripts]))
    return render(
        template,
        summary=summary,
        notices=triage(notices, folds=summary.folds_notices),
        page_style=Markup(_source("kit/page.css") + _source("kit/charts.css")),
        page_script=Markup(script),
        page_script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        **{"version": store.PRODUCT_VERSION, **context},
    )


def render(template: str, /, **context: Any) -> Markup:
    return Markup(_environment().get_template(template).render(context))


def _source(name: str) -> str:
    return (_TEMPLATES / name).read_text(encoding="utf-8")


@functools.cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=_shown,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters.update(
        amount=figures.amount,
        counted=counted,
        days_text=figures.days_text,
        figure=figures.figure,
        listed=listed,
        shortened=_shortened,
        percent=figures.percent,
        target_percent=figures.target_percent,
        whole=figures.whole,
    )
    environment.globals.update(
        Table=Table,
        column_classes=_column_classes,
        effect_labels=EFFECT_LABELS,
        table_rows=_table_rows,
    )
    return environment


def _shortened(text: str) -> str:
    """The start of a long notice, whose whole text stands further down the page."""
    return textwrap.shorten(text, _NOTICE_LETTERS, placeholder=" …")


def _shown(value: Any) -> Any:
    if value is None:
        return "-"
    return visible(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def _column_classes(rows: Sequence[Sequence[Any]]) -> list[Markup]:
    """Figures have no class. Text is `t`, and also `w` if it is long enough to wrap."""
    classes = []
    for column in zip(*rows, strict=True):
        if holds_figures(column):
            classes.append(Markup(""))
        else:
            wraps = any(len(cell_text(cell)) > _LETTERS_ON_ONE_LINE for cell in column)
            classes.append(Markup(' class="t w"' if wraps else ' class="t"'))
    return classes


def _table_rows(rows: Sequence[Sequence[Any]], classes: Sequence[str]) -> Markup:
    """Not left to the template, which takes several times as long over 20,000 rows."""
    starts = [f"<td{attribute}" for attribute in classes]
    return Markup("".join(f"<tr>{''.join(map(_table_cell, starts, row))}\n" for row in rows))


def _table_cell(start: str, cell: Any) -> str:
    if not isinstance(cell, Cell):
        return f"{start}>{_escaped(cell)}"
    order = "" if cell.order is None else f' data-order="{cell.order:.6g}"'
    note = f"<small>{_escaped(cell.note)}</small>" if cell.note else ""
    return f"{start}{order}>{_escaped(cell.text)}{note}"


def _escaped(cell: Any) -> str:
    return cell if isinstance(cell, Markup) else html.escape(visible(cell_text(cell)))
