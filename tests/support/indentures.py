"""The validation page's cases of assemblies and parts, and a folder with two cards in a box."""

import importlib
import sys

from .folders import ROOT, write_folder

sys.path.append(str(ROOT / "docs" / "validation"))
cases = importlib.import_module("indenture_cases")

CARDS = "niin,quantity,parent_niin,unit_cost\nBOX,1,,500\nA,1,BOX,300\nB,1,BOX,400"


def two_cards(name="cards", **tables):
    """In 90 days the cards have mean demands of 1 and 0.5, and the box none of its own."""
    return write_folder(
        name, **{"parts": CARDS, "mtbf": "niin,mtbf_hours\nA,2160\nB,4320"} | tables
    )
