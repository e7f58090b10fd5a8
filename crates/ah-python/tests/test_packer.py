"""`Packer`, its pickles and its states."""

import copy
import json
import pickle
from fractions import Fraction

import pytest

import advanced_harmonic as ah
from cases import STREAM_OPTIONS, sizes


def through_json(packer, options):
    resumed = ah.Packer(100, **options)
    resumed.load_state_dict(json.loads(json.dumps(packer.state_dict())))
    return resumed


@pytest.mark.parametrize("options", STREAM_OPTIONS, ids=str)
def test_pickles_and_states_go_on_as_the_original(options):
    items = [*sizes(150), Fraction(100, 3), 0.5, *sizes(50, seed=2)]
    packer, bins = ah.Packer(100, **options), []
    for place, size in enumerate(items):
        if place % 20 == 0:
            packer = through_json(pickle.loads(pickle.dumps(packer)), options)
        bins.append(packer.pack(size))
    whole = ah.pack(items, 100, **options)
    unbroken = ah.Packer(100, **options)
    expected = [unbroken.pack(size) for size in items]
    assert (bins, packer.bins, packer.items) == (expected, unbroken.bins, len(items))
    # `pack` may find that the heuristic alone is better.
    assert whole.assignment == expected or (packer.diverted > 0 and whole.bins < packer.bins)
    assert packer.guarantee == whole.guarantee


def test_a_copy_is_independent():
    packer = ah.Packer(10)
    packer.pack(6)
    assert copy.copy(packer).pack(4) == 0
    assert packer.pack(4) == 0


def test_one_item_can_finish_two_bins():
    packer = ah.Packer(10, open_bins=1)
    assert [packer.place(size) for size in (6, 10)] == [(0, []), (1, [0, 1])]


def test_a_refused_item_changes_nothing():
    packer = ah.Packer(10)
    packer.pack(6)
    before = packer.state_dict()
    with pytest.raises(ValueError, match="exceeds"):
        packer.pack(10.5)
    assert packer.state_dict() == before
    assert ah.Packer(10, oversize="skip").pack(11) is None


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"algorithm": "best-fit-decreasing"}, "offline"), ({"expect": "all"}, "with a length")],
)
def test_what_needs_the_whole_input_is_refused(options, cause):
    with pytest.raises(ValueError, match=cause):
        ah.Packer(10, **options)
    with pytest.raises(ValueError, match=cause):
        ah.batches(iter([1]), 10, **options)


@pytest.mark.parametrize(
    ("capacity", "options", "cause"),
    [
        (11, {}, "the capacity 10, not 11"),
        (10, {"guard": False}, "the guard on, not off"),
        (9, {"gap": 1}, "gap none, not 1"),
        (10, {"round_up": 2}, "round_up none, not 2"),
    ],
)
def test_a_state_for_other_options_is_refused(capacity, options, cause):
    with pytest.raises(ValueError, match=cause):
        ah.Packer(capacity, **options).load_state_dict(ah.Packer(10).state_dict())


def test_a_damaged_state_is_refused_and_changes_nothing():
    packer = ah.Packer(10)
    packer.pack(6)
    before = packer.state_dict()
    for state, cause in [
        ({"packer": before["packer"].replace('"room":"4"', '"room":"9"')}, "checksum"),
        ({"packer": "text"}, "not a saved state"),
        ({}, "not what state_dict returns"),
        (ah.batches([], 10).state_dict(), "another class"),
    ]:
        with pytest.raises(ValueError, match=cause):
            packer.load_state_dict(state)
    assert packer.state_dict() == before
