"""Comparing with a printed figure."""

import pytest


def to_digits(printed):
    """Equal to the digits shown."""
    decimals = len(printed.partition(".")[2])
    return pytest.approx(float(printed), abs=0.5001 * 10**-decimals)
