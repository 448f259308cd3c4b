import shutil
from pathlib import Path

import pytest

from support.folders import ROOT


@pytest.fixture
def case():
    """Copies one of tests/cases into the working folder."""
    return lambda name: Path(shutil.copytree(ROOT / "tests" / "cases" / name, name))
