"""HTML reports: one file each, which works offline, without scripts, on paper and on a phone.

A report is a module here that gathers its figures and charts, and a template in `templates/`:

    chart = line_chart(
        "Chance of lasting",
        [Series("With spares", days, chances)],
        x=Axis("Days"),
        y=Axis("Chance", percent=True, low=0, high=1),
        rules=[Rule("Target", y=0.85)],
    )
    write_page(out / "mission.html", "mission.html", title="Mission", result=result, chart=chart)

    {% extends "kit/page.html" %}
    {% import "kit/parts.html" as kit %}
    {% block body %}
    {{ kit.headline("Mission", "The answer in a sentence.", [("Chance", p | percent, "exact")]) }}
    {{ kit.warnings(result.warnings) }}
    {% call kit.section("Phases") %}
      {{ kit.figure(chart, "How to read it.") }}
      {{ kit.table(["Phase", "Hours"], rows, sortable=true) }}
    {% endcall %}
    {% endblock %}

`templates/kit/parts.html` describes each macro. Everything is escaped, so never use `| safe`.
Templates have the filters `percent`, `target_percent`, `figure`, `amount`, `whole`, `counted` and
`listed`, and None prints as a dash. `<div class="columns">` sets figures side by side where there
is room, and `<p class="note">` is small print.

The charts are `line_chart` (lines, steps, points, bands, marks and rules), `bar_chart` and
`tornado_chart`. They stretch to the page's width while their text keeps its size.
"""
