"""The summary of `audit`, and the tables that the terminal, the page and the workbook share."""

from collections.abc import Sequence

from sparewise.pipelines import auditing
from sparewise.schemas import AuditSettings, counted

from ..figures import (
    amount,
    days_text,
    figure,
    in_measure,
    measure_heading,
    percent,
    target_percent,
    whole,
)
from . import plan_sentences as sentences
from .summary import KeyFigure, Summary
from .tables import Table, percent_cell, table_of

_STOCKS = {"aboard": "Aboard now", "audited": "After this audit", "item_rule": "Item rule"}


def of_audit(result: auditing.AuditResult) -> Summary:
    settings = AuditSettings.of(result.settings)
    changes = [line for line in result.lines if line.action != "keep"]
    details = [f"The target is to last {sentences.target(settings)}.", _proof(result, settings)]
    return Summary(
        subject=f"{result.system}: audit of the stock for {days_text(settings.days)}",
        answer=advice(result),
        tone="good" if result.feasible else "bad",
        details=list(filter(None, details)),
        figures=_figures(result),
        body=[
            *([lines_table(changes, with_reasons=False)] if changes else []),
            comparison(result),
            *filter(None, [systems_table(result)]),
            *remarks(result),
        ],
        files=result.files,
    )


def advice(result: auditing.AuditResult) -> str:
    if not result.feasible:
        return "No purchase reaches the target, so nothing should come off."
    added, offloaded = (counted(n, "spare") for n in (result.total_added, result.total_offloaded))
    if not result.total_offloaded:
        return f"Add {added}. None can come off." if result.add else "Keep the stock as it is."
    change = (
        f"Add {added} and offload {result.total_offloaded:,}"
        if result.add
        else f"Offload {offloaded}"
    )
    if result.minimize == "count":
        return f"{change}."
    verb = "frees" if result.value_freed >= 0 else "adds"
    return f"{change}, which {verb} {_worth(result, abs(result.value_freed))}."


def _worth(result: auditing.AuditResult, value: float) -> str:
    return in_measure(value, result.minimize, cost="value")


def _proof(result: auditing.AuditResult, settings: AuditSettings) -> str | None:
    if not result.feasible:
        return f"The best possible chance is {percent(result.best_probability)}. {result.reason}"
    if extra := settings.max_additions:
        aim = f"least stock with up to {counted(extra, 'further addition')}"
    else:
        aim = "least to add, and the most to offload" if result.add else "most that can come off"
    return sentences.how_proven(aim, result.optimal, result.gap)


def _figures(result: auditing.AuditResult) -> list[KeyFigure]:
    now = KeyFigure(
        "Chance with the stock aboard",
        percent(result.probability_now),
        result.method.replace("_", " "),
    )
    if not (result.add or result.offload):
        return [now]
    freed = result.value_freed
    net = "Freed" if freed >= 0 else "Added"
    return [
        KeyFigure(
            "Chance after the changes", percent(result.probability), sentences.method(result)
        ),
        now,
        KeyFigure("Spares held", whole(result.total_held), f"{result.total_now:,} now"),
        KeyFigure(f"{net}, net", _total(result, abs(freed)), f"in {result.minimize}", True),
    ]


def _total(result: auditing.AuditResult, value: float, largest: float = 0) -> str:
    """To the same places as the `largest` that it stands beside."""
    is_whole = result.minimize == "count" or max(abs(value), largest) >= 1000
    return whole(value) if is_whole else amount(value)


def lines_table(lines: Sequence[auditing.AuditLine], *, with_reasons: bool) -> Table:
    columns: dict[str, Sequence[object]] = {
        "NIIN": [line.niin for line in lines],
        "Name": [line.nomenclature for line in lines],
        "Aboard": [line.on_hand for line in lines],
        "Add": [line.held - line.on_hand if line.action == "add" else None for line in lines],
        "Offload": [x.on_hand - x.held if x.action == "offload" else None for x in lines],
        "Hold": [line.held for line in lines],
    }
    if with_reasons:
        columns["Unit cost"] = [line.unit_cost and amount(line.unit_cost) for line in lines]
        columns["Item rule"] = [line.item_rule for line in lines]
        columns["Reason"] = [line.reason for line in lines]
    return table_of(columns, elsewhere="in audit.xlsx")


def comparison(result: auditing.AuditResult) -> Table:
    """The stocks side by side. Their totals are of modelled NIINs."""
    rule, matching = result.item_rule, result.matching_rule
    stocks = [
        ("aboard", "", result.modelled_total + result.value_freed, result.probability_now),
        *(
            [("audited", "", result.modelled_total, result.probability)]
            * bool(result.add or result.offload)
        ),
        ("item_rule", f" at {target_percent(rule.protection)}", rule.total, rule.probability),
    ]
    past: dict[str, str] = {x.stock: f"{x.survived:,} of {x.windows:,}" for x in result.replays}
    rows = [(_STOCKS[s] + at, total, chance, past.get(s)) for s, at, total, chance in stocks]
    if matching and result.feasible:
        name = f"Item rule at {_protection(matching.protection)}, to match"
        rows.append((name, matching.total, matching.probability, past.get("matching_rule")))
    names, totals, chances, lasted = zip(*rows, strict=True)
    return table_of(
        {
            "Stock": names,
            measure_heading(result.minimize): [
                _total(result, total, max(totals)) for total in totals
            ],
            "Chance": [percent(chance) for chance in chances],
            "Past windows lasted, with hindsight": lasted,
        }
    )


def systems_table(result: auditing.AuditResult) -> Table | None:
    """The weakest system first."""
    chances = sorted(result.system_probabilities.items(), key=lambda each: each[1])
    if not chances:
        return None
    columns: dict[str, list[object]] = {
        "System": [system for system, _ in chances],
        "Own chance": [percent_cell(chance) for _, chance in chances],
    }
    return table_of(columns, brief_rows=5)


def _protection(level: float) -> str:
    """With enough digits to tell it from certainty."""
    places = next((n for n in range(1, 9) if 1 - level >= 10 ** -(n + 1)), 9)
    return f"{level:.{places}%}"


def remarks(result: auditing.AuditResult) -> list[str]:
    found = [_saving(result), _further_additions(result), _not_judged(result)]
    return [*filter(None, found), *filter(None, [sentences.verification(result.verification)])]


def _saving(result: auditing.AuditResult) -> str | None:
    matching = result.matching_rule
    if not result.feasible or matching is None or matching.total <= result.modelled_total:
        return None
    saving = matching.total - result.modelled_total
    return (
        f"This holds {_worth(result, saving)} ({figure(100 * saving / matching.total)}%) less "
        "than the item rule needs to reach the same chance."
    )


def _further_additions(result: auditing.AuditResult) -> str | None:
    better = [x for x in result.additions_curve if x.value_freed > result.value_freed + 1e-9]
    if not better:
        return None
    first, best = better[0], better[-1]
    gain, most = (_worth(result, x.value_freed - result.value_freed) for x in (first, best))
    if first.max_additions is None:
        return f"Further purchases could free another {gain}: raise --max-additions."
    beyond = f", and more purchases up to {most}" if best.value_freed > first.value_freed else ""
    return f"--max-additions {first.max_additions} would free another {gain}{beyond}."


def _not_judged(result: auditing.AuditResult) -> str | None:
    if not result.not_judged:
        return None
    units = counted(sum(each.on_hand for each in result.not_judged), "unit")
    return f"Left aboard unjudged: {units} of {counted(len(result.not_judged), 'NIIN')}."
