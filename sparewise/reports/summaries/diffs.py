"""The summary of `diff`."""

import json
from collections.abc import Iterator
from typing import Any

from sparewise.pipelines import tracing

from ..figures import amount, figure, percent
from .summary import Block, Summary
from .tables import Table

_ROWS_SHOWN = 30


def of_diff(result: tracing.DiffResult) -> Summary:
    return Summary(body=list(_differences(result)), folds_notices=False)


def _differences(result: tracing.DiffResult) -> Iterator[Block]:
    yield Table(
        ["Plan", "System", "Made (UTC)", "Chance", "Method", "Spares", "Cost"],
        [
            [
                *(str(plan.plan_id), plan.system, f"{plan.made_at:%Y-%m-%d %H:%M}"),
                percent(plan.probability) + ("" if plan.feasible else " (out of reach)"),
                *(plan.method, f"{plan.total_spares:,}", amount(plan.total_cost)),
            ]
            for plan in (result.before, result.after)
        ],
    )
    causes = [
        *(
            f"--{each.name.replace('_', '-')}: {_setting(each.before)} to {_setting(each.after)}"
            for each in result.settings
        ),
        *(f"Removed {file.file} (load {file.load_id})" for file in result.files_removed),
        *(f"Added {file.file} (load {file.load_id})" for file in result.files_added),
    ]
    yield from causes or ["The settings and the loaded files are the same."]
    if not result.lines:
        yield "The lists are the same."
        return
    rows = []
    for line in result.lines:
        sides = line.before, line.after
        inputs = [
            f"{name} {' to '.join(_number(getattr(side, name)) for side in sides)}"
            for name in line.changed_inputs
        ]
        name = next(side.nomenclature for side in reversed(sides) if side)
        spares = [side.spares if side else None for side in sides]
        rows.append([line.niin, name, *spares, line.change, ", ".join(inputs)])
    header = ["NIIN", "Name", "Before", "After", "Change", "What else changed"]
    yield Table(header, rows, brief_rows=_ROWS_SHOWN)


def _number(value: float) -> str:
    return f"{value:,}" if isinstance(value, int) else figure(value)


def _setting(value: Any) -> str:
    if value in (None, {}):
        return "none"
    return value if isinstance(value, str) else json.dumps(value).removesuffix(".0")
