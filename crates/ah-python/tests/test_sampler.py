"""`BatchSampler`, without torch."""

import itertools
import json
import pickle
import random
import zlib

import pytest

import advanced_harmonic as ah

RNG = random.Random(1)
LENGTHS = [min(1024, 1 + int(RNG.lognormvariate(5, 1))) for _ in range(20_000)]


@pytest.mark.parametrize("ranks", [1, 8, 61])
def test_ranks_have_as_many_batches_of_like_loads_near_the_bound(ranks):
    samplers = [ah.BatchSampler(LENGTHS, 2048, rank, ranks) for rank in range(ranks)]
    assert samplers[0].lower_bound == -(-sum(LENGTHS) // 2048)
    assert len(samplers[0]) * ranks <= 1.005 * samplers[0].lower_bound + ranks
    seen = set()
    for epoch in range(2):
        for sampler in samplers:
            sampler.set_epoch(epoch)
        steps = list(zip(*samplers, strict=True))
        batches = [batch for step in steps for batch in step]
        assert len(steps) == len(samplers[0])
        assert sorted(itertools.chain(*batches)) == list(range(len(LENGTHS)))
        for step in steps:
            loads = [sum(LENGTHS[at] for at in batch) for batch in step]
            assert max(loads) - 205 <= min(loads) > 0
            assert max(loads) <= 2048
        assert len(seen & set(map(frozenset, batches))) < len(batches) / 20
        seen = set(map(frozenset, batches))


def test_batches_change_even_if_no_two_lengths_are_equal():
    sampler = ah.BatchSampler(random.Random(1).sample(range(1, 5000), 300), 8192)
    first = set(map(frozenset, sampler))
    sampler.set_epoch(1)
    assert len(first & set(map(frozenset, sampler))) < len(first) / 2


def test_a_state_of_one_rank_resumes_another_and_a_pickle_goes_on():
    first, other = (ah.BatchSampler(LENGTHS, 2048, rank, 2, seed=5) for rank in range(2))
    first.set_epoch(3), other.set_epoch(3)
    whole = list(other)
    list(itertools.islice(first, 7))
    resumed = ah.BatchSampler(LENGTHS, 2048, 1, 2, seed=5)
    resumed.load_state_dict(json.loads(json.dumps(first.state_dict())))
    resumed.set_epoch(3)
    assert list(pickle.loads(pickle.dumps(resumed))) == list(resumed) == whole[7:]
    assert list(resumed) == whole
    for wrong in [(LENGTHS[1:], 2048, 0, 2, 5), (LENGTHS, 2048, 0, 3, 5), (LENGTHS, 2048, 0, 2, 6)]:
        with pytest.raises(ValueError, match="for other lengths"):
            ah.BatchSampler(*wrong).load_state_dict(first.state_dict())


def test_a_saved_state_keeps_its_meaning():
    sampler = ah.BatchSampler([at * at % 97 for at in range(300)], 128, 1, 3, seed=2)
    sampler.load_state_dict({"epoch": 4, "position": 2, "checksum": 245466214})
    assert zlib.crc32(repr(list(sampler)).encode()) == 1186024727


def test_long_items_and_a_last_step_that_cannot_be_filled():
    assert sorted(itertools.chain(*ah.BatchSampler([25, 5], 10, oversize="split"))) == [
        (0, 0, 10),
        (0, 10, 20),
        (0, 20, 25),
        (1, 0, 5),
    ]
    assert sorted(ah.BatchSampler([25, 5], 10, oversize="truncate")) == [[0], [1]]
    assert list(ah.BatchSampler([25, 5], 10, oversize="skip")) == [[1]]
    assert list(ah.BatchSampler([], 10, 0, 2)) == []
    assert len(ah.BatchSampler([10] * 9, 10, 0, 8, drop_last=True)) == 1
    for arguments, cause in [
        (([10] * 9, 10, 0, 8), "drop_last=True"),
        (([11], 10), "item 0: size 11 exceeds"),
        (([1, 0.5], 10), r"item 1: 0\.5 is no whole"),
        (([1], 10, 2, 2), "rank must be from 0 to 1"),
    ]:
        with pytest.raises(ValueError, match=cause):
            ah.BatchSampler(*arguments)
