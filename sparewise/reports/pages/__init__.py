"""HTML pages: one file each, which works offline, without scripts, on paper and on a phone.

A page is a module here that gathers its charts, and a template in `templates/`. `kit/page.html`
sets out the result's summary and notices, and the template adds the rest:

    chart = line_chart(
        "Chance of lasting",
        [Series("With spares", days, chances)],
        x=Axis("Days"),
        y=Axis("Chance", percent=True, low=0, high=1),
        rules=[Rule("Target", y=0.85)],
    )
    write_page(path, "mission.html", of_mission(result), result.notices, chart=chart, phases=table)

    {% extends "kit/page.html" %}
    {% import "kit/parts.html" as kit %}
    {% block body %}
    {% call kit.section("Phases") %}
      {{ kit.figure(chart, "How to read it.") }}
      {{ kit.table(phases, sortable=true) }}
    {% endcall %}
    {% endblock %}

`templates/kit/parts.html` describes each macro. Everything is escaped, so never use `| safe`.
Templates have the filters `percent`, `target_percent`, `figure`, `amount`, `whole`, `counted` and
`listed`, and None prints as a dash. `<div class="columns">` sets figures side by side where there
is room, and `<p class="note">` is small print.
"""
