"""A Grain pipeline."""

import grain
import numpy as np
import pytest

from advanced_harmonic.grain import PackedIterDataset

ROWS = [np.full(1 + at * at % 83, at + 1) for at in range(1500)]


def padded(group):
    tokens = np.concatenate(group)
    return np.pad(tokens, (0, 64 - len(tokens)))


@pytest.mark.parametrize("taken", [0, 3, 150])
def test_it_maps_and_batches_and_resumes_from_grains_checkpoint(tmp_path, taken):
    rows = grain.MapDataset.source(ROWS).shuffle(seed=1)
    pipeline = PackedIterDataset(rows, 64, key=len, oversize="split").map(padded).batch(4)
    first, handler = iter(pipeline), grain.checkpoint.CheckpointHandler()
    seen = [next(first) for _ in range(taken)]
    handler.save(tmp_path, first)
    rest = list(handler.restore(tmp_path, iter(pipeline)))
    assert np.array_equal(np.concatenate(rest), np.concatenate(list(first)))
    tokens = np.concatenate([*seen, *rest]).ravel()
    assert np.array_equal(np.sort(tokens[tokens > 0]), np.concatenate(ROWS))
    assert next(tmp_path.iterdir()).stat().st_size < 8000


def test_an_endless_pipeline_yields_and_wrong_options_fail_at_once():
    rows = grain.MapDataset.source([6]).repeat().to_iter_dataset()
    assert next(iter(PackedIterDataset(rows, 10))) == [6]
    with pytest.raises(TypeError, match="open_bin"):
        PackedIterDataset(rows, 10, open_bin=3)
