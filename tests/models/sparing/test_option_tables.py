import numpy as np

from sparewise.models.sparing.option_tables import _may_be_efficient


def test_the_quick_screen_keeps_every_row_that_no_other_beats():
    rng, ruled_out = np.random.default_rng(0), 0
    for count in rng.integers(1, 80, 200):
        amounts = rng.integers(0, rng.integers(1, 40), count) / 10
        risk = rng.integers(0, 20, count) - amounts * rng.integers(0, 9)
        is_beaten = ((amounts < amounts[:, None]) & (risk <= risk[:, None])).any(axis=1)
        is_kept = _may_be_efficient(amounts, risk)
        assert np.all(is_kept | is_beaten)
        ruled_out += np.count_nonzero(~is_kept)
    assert ruled_out > 2000
