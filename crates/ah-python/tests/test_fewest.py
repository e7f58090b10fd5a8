"""The search for the fewest bins."""

import itertools
import pickle
from fractions import Fraction

import pytest

import advanced_harmonic as ah

ORDER = [0.45] * 97 + [0.36] * 610 + [0.31] * 395 + [0.14] * 211


@pytest.mark.parametrize("options", [{}, {"gap": 0.01}, {"max_items": 3}, {"time": 60}])
def test_the_packing_fits_and_the_proof_shows_it_optimal(options):
    result = pickle.loads(pickle.dumps(ah.pack(ORDER, 1, algorithm="fewest", **options)))
    proof, most = result.proof, options.get("max_items", 7)
    gap = Fraction(str(options.get("gap", 0)))
    assert proof.capacity == 1 + gap
    for group in result.groups():
        assert len(group) <= most
        assert sum(Fraction(str(ORDER[place])) + gap for place in group) <= proof.capacity
    sizes, counts, weights = zip(*proof.weights, strict=True)
    assert [float(size - gap) for size in sizes] == sorted(set(ORDER), reverse=True)

    def total(counts, values):
        return sum(count * value for count, value in zip(counts, values, strict=True))

    for bin in itertools.product(range(8), repeat=4):
        if sum(bin) <= most and total(bin, sizes) <= proof.capacity:
            assert total(bin, weights) <= proof.heaviest_bin
    assert result.bins == result.lower_bound == -(-total(counts, weights) // proof.heaviest_bin)
    assert result.optimal


def test_other_algorithms_have_no_proof_and_no_time():
    result = ah.pack([5, 4, 4, 3, 2, 2], 10, algorithm="best-fit-decreasing")
    assert (result.bins, result.optimal, result.proof) == (3, False, None)
    with pytest.raises(ValueError, match="only fewest searches"):
        ah.pack([1], 1, time=1)
    with pytest.raises(ValueError, match=r"time: .*negative"):
        ah.pack([1], 1, algorithm="fewest", time=-1)
    with pytest.raises(ValueError, match="fewest is offline"):
        ah.Packer(1, algorithm="fewest")
