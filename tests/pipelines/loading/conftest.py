import shutil
from pathlib import Path

import pytest

from support.cases import CASES


@pytest.fixture
def case():
    """Copies one of tests/cases into the working folder."""
    return lambda name: Path(shutil.copytree(CASES / name, name))
