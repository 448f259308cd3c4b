"""`run` on a whole radar, on a tenth of one, and on the radar sample."""

import re
from collections.abc import Iterator
from pathlib import Path

from generators import write_systems, write_whole_radar
from measuring import Row, quickest, run_python

RADAR = Path(__file__).resolve().parents[1] / "sample_data" / "radar"
SPAREWISE = ("-m", "sparewise")
LIST_LIBRARIES = """
import sys, sparewise.cli
sparewise.cli.app(["run", sys.argv[1]], standalone_mode=False)
files = {name: getattr(each, "__file__", None) or "" for name, each in list(sys.modules.items())}
print("LIBRARIES", *(name for name, file in files.items() if "site-packages" in file))
"""
# The command line sets the garbage collector so, which also shortens the imports.
RARE_COLLECTIONS = "import gc; gc.set_threshold(500_000); {}; gc.freeze()"
# pandera imports these if they are installed, and the command line keeps it from doing so.
UNNEEDED = ("pandas", "hypothesis")
HIDING = """
from sparewise.pipelines.pandera_imports import enable_hiding, hiding_unneeded
enable_hiding()
with hiding_unneeded(): import {}
"""


def rows(scratch: Path) -> Iterator[Row]:
    sample = quickest(*SPAREWISE, "run", RADAR, folder=scratch / "sample", tries=5)
    loaded = run_python("-c", LIST_LIBRARIES, RADAR, folder=scratch / "libraries").output
    # The public modules, as a program would import them. They bring in the private ones.
    libraries = [
        name
        for name in loaded.partition("LIBRARIES")[2].split()
        if name.count(".") <= 1 and not re.search(r"(^|\.)_|^sparewise|\d{4}|[^\w.]", name)
    ]
    importing = f"import {', '.join(libraries)}"
    imports = quickest("-c", importing, folder=scratch / "imports", tries=5)
    yield Row.at_most("`run` on the radar sample", sample, "its imports", imports.seconds, 2)
    tuned = quickest("-c", RARE_COLLECTIONS.format(importing), folder=scratch / "tuned", tries=5)
    yield Row.beside("The same", sample, "its imports, collected as rarely", tuned.seconds)
    needed = [name for name in libraries if name.partition(".")[0] not in UNNEEDED]
    least = quickest("-c", HIDING.format(", ".join(needed)), folder=scratch / "least", tries=5)
    yield Row.beside("The same", sample, "its imports but pandas and hypothesis", least.seconds)

    copies = write_whole_radar(scratch / "whole")
    whole = quickest(*SPAREWISE, "run", scratch / "whole", folder=scratch / "whole run")
    (plan,) = run_python(
        *SPAREWISE, "query", "--json", "FROM out.plans", folder=scratch / "whole run" / "0"
    ).json()
    assert (plan["minimize"], plan["settings"].count("predictive")) == ("cost", 1)
    assert plan["probability"] >= 0.85
    assert plan["gap"] < 1e-4
    proof = "proven" if plan["optimal"] else f"gap {plan['gap']:.1e}"
    work = f"`run` on a whole radar: 20,000 NIINs, {copies:,} copies, least cost, {proof}"
    yield Row.at_most(work, whole, "the sample", sample.seconds, 5, gigabytes=2)

    write_whole_radar(scratch / "tenth", niins=2000, blocks=738)
    tenth = quickest(*SPAREWISE, "run", scratch / "tenth", folder=scratch / "tenth run")
    yield Row.at_most("Ten times the NIINs and blocks", whole, "a tenth", tenth.seconds, 12)

    ten, hundred = (
        run_python(*SPAREWISE, "run", write_systems(folder / "data", count, 300), folder=folder)
        for count, folder in [(10, scratch / "ten"), (100, scratch / "hundred")]
    )
    yield Row.at_most("100 systems of 300 NIINs", hundred, "10 systems", ten.seconds, 12)

    helping = quickest(*SPAREWISE, "run", "--help", folder=scratch / "help", tries=5)
    yield Row("`run --help`", helping.seconds, "", "", "under 0.5 s", helping.seconds < 0.5)
