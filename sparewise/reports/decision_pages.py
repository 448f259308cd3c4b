"""The pages of `upgrade` and of the `testplan` commands."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from sparewise.pipelines import decisions

from ..wording.decisions import digest
from ..wording.digests import given
from .decision_charts import charts
from .pages import write_page


def write_decision(result: decisions.Answer, path: Path) -> Path:
    said = digest(result)
    return write_page(
        path,
        "decision.html",
        title=said.subject,
        said=said,
        warnings=result.warnings,
        charts=list(charts(result)),
        inputs=list(_inputs(result.settings)),
    )


def _inputs(settings: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in settings.items():
        items = value if isinstance(value, list) else [value]
        if isinstance(value, dict):
            yield from _inputs(value, f"{prefix}{key}.")
        elif items and isinstance(items[0], dict):
            for number, table in enumerate(items, 1):
                yield from _inputs(table, f"{prefix}{key}[{number}].")
        elif items and value is not None and value is not False:
            shown = (given(item) if isinstance(item, float) else str(item) for item in items)
            yield f"{prefix}{key}", "; ".join(shown)
