import numpy as np
import polars as pl
import pytest

from sparewise.pipelines.loading import identical_rows


@pytest.mark.parametrize("bytes_in_memory", [100, 10**6])
def test_repeats_across_batches_are_those_that_a_set_finds(monkeypatch, bytes_in_memory):
    monkeypatch.setattr(identical_rows, "_BYTES_IN_MEMORY", bytes_in_memory)
    rng = np.random.default_rng(0)
    rows = pl.DataFrame({"a": rng.integers(0, 70, 5000), "b": rng.integers(0, 70, 5000)})
    with identical_rows.identical_rows() as seen:
        for batch in [*rows.iter_slices(700), rows.clear()]:
            seen.add(batch)
        assert seen.count() == rows.height - len(set(rows.iter_rows()))
