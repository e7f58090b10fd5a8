"""`pack` and its options."""

import pickle
import random
from fractions import Fraction

import pytest

import advanced_harmonic as ah
from cases import ONLINE, sizes


def plain_best_fit(items, capacity):
    rooms, bins = [], []
    for size in items:
        fitting = [(room, bin) for bin, room in enumerate(rooms) if room >= size]
        bin = min(fitting)[1] if fitting else len(rooms)
        if not fitting:
            rooms.append(capacity)
        rooms[bin] -= size
        bins.append(bin)
    return bins


@pytest.mark.parametrize("count", [300, 1500])
def test_best_fit_is_that_of_the_textbook(count):
    items = [size for size in sizes(count) if size]
    assert ah.pack(items, 100, algorithm="best-fit").assignment == plain_best_fit(items, 100)


@pytest.mark.parametrize("algorithm", ah.ALGORITHMS)
def test_the_views_of_a_result_agree_and_no_bin_is_overfull(algorithm):
    items = sizes(400)
    result = ah.pack(items, 100, algorithm=algorithm)
    groups = result.groups()
    assert len(groups) == result.bins >= result.lower_bound == -(-sum(items) // 100)
    assert sorted(place for group in groups for place in group) == list(range(400))
    for bin, group in enumerate(groups):
        assert {result.assignment[place] for place in group} == {bin}
        assert sum(items[place] for place in group) <= 100


@pytest.mark.parametrize("options", [{}, {"gap": 0.01}, *({"algorithm": a} for a in ONLINE)])
@pytest.mark.parametrize("places", [1, 3, 25])
def test_decimals_pack_as_they_do_one_by_one(options, places):
    rng = random.Random(places)
    items = [1, *(round(rng.random() ** 2 * 1.5, places) for _ in range(300)), 1e-40]
    packer = ah.Packer(1.5, **options)
    assert ah.pack(items, 1.5, **options).assignment == [packer.pack(size) for size in items]


def test_an_empty_input_takes_no_bin():
    result = ah.pack([], 10)
    assert (result.bins, result.lower_bound, result.assignment, result.groups()) == (0, 0, [], [])


def test_the_default_is_guarded_best_fit_and_plain_under_a_cap():
    guarded = ah.pack([1], 2).guarantee
    assert guarded == ah.pack([1], 2, algorithm="best-fit", guard=True).guarantee
    assert guarded.ratio == ah.verify("guard").ratio < Fraction(8, 5)
    assert guarded.constant == ah.verify("guard").constant + 64 + 256
    for options in ({"open_bins": 2}, {"guard": False}, {"algorithm": "best-fit"}):
        plain = ah.pack([1], 2, **options).guarantee
        assert (plain.ratio, plain.constant) == (Fraction(17, 10), None)
    assert ah.pack([1], 2, open_bins=None, algorithm=None).guarantee == guarded


def test_five_thirds_has_no_constant():
    guarantee = ah.pack([1], 2, algorithm="five-thirds").guarantee
    assert (guarantee.ratio, guarantee.constant) == (Fraction(5, 3), 0)


@pytest.mark.parametrize("options", [{"max_items": 3}, {"fill": 0.5}, {"algorithm": "adaptive"}])
def test_no_ratio_is_given_where_none_is_proved(options):
    guarantee = ah.pack([1], 2, **options).guarantee
    assert guarantee.ratio is None
    assert str(guarantee).startswith("none")


def test_a_cap_on_items_raises_the_lower_bound():
    result = ah.pack([1] * 7, 100, max_items=3)
    assert (result.groups(), result.lower_bound) == ([[0, 1, 2], [3, 4, 5], [6]], 3)


def test_n_items_need_one_gap_fewer():
    assert ah.pack([3, 3, 2, 10], 10, gap=1).groups() == [[0, 1, 2], [3]]
    assert ah.pack([3, 3, 3], 10, gap=1).bins == 2
    assert ah.pack([3, 3, 3], 10, gap=0.5).bins == 1


def test_sizes_are_rounded_up():
    assert ah.pack([1, 8, 1], 16, round_up=8).groups() == [[0, 1], [2]]
    with pytest.raises(ValueError, match="item 0: size 9, rounded up to 16, exceeds the capacity"):
        ah.pack([9], 10, round_up=8)
    with pytest.raises(ValueError, match="item 0: size -1 is negative"):
        ah.pack([-1], 10, round_up=8)


def test_skipped_items_keep_their_places_also_in_a_pickle():
    packed = ah.pack([11, 6, 2**70, 4, 10.5], 10, oversize="skip")
    for result in (pickle.loads(pickle.dumps(packed)), packed):
        assert result.assignment == [None, 0, None, 0, None]
        assert (result.groups(), result.skipped) == ([[1, 3]], [0, 2, 4])
        assert (result.bins, result.lower_bound) == (1, 1)


def test_expect_all_counts_the_input():
    items = random.Random(1).choices(range(20, 101), k=500)
    told = ah.pack(items, 150, algorithm="adaptive", expect=500).assignment
    assert ah.pack(iter(items), 150, algorithm="adaptive", expect="all").assignment == told


def test_expect_all_leaves_out_zeros_and_skipped_items():
    items = random.Random(1).choices(range(20, 101), k=500)
    told = ah.pack(items, 150, algorithm="adaptive", expect=500).assignment
    padded = items + [0, 151] * 200
    result = ah.pack(padded, 150, algorithm="adaptive", expect="all", oversize="skip")
    assert result.assignment[:500] == told


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"algorithm": "best"}, ValueError, "no algorithm is called .*best-fit"),
        ({"open_bin": 2}, TypeError, "no option is called 'open_bin'"),
        ({"open_bins": 2, "guard": True}, ValueError, "1.691"),
        ({"open_bins": 0}, ValueError, "at least 1"),
        ({"open_bins": -1}, ValueError, "open_bins must be a whole number"),
        ({"max_items": 2.5}, ValueError, "max_items must be a whole number"),
        ({"max_items": True}, TypeError, "max_items: .* not bool"),
        ({"max_items": 2, "algorithm": "advanced-harmonic"}, ValueError, "takes no cap"),
        ({"algorithm": "first-fit-decreasing", "guard": True}, ValueError, "offline"),
        ({"algorithm": "best-fit", "slack": 1}, ValueError, "need guard=True"),
        ({"algorithm": "best-fit", "parameters": "record"}, ValueError, "no use for parameters"),
        ({"algorithm": "harmonic", "classes": 1}, ValueError, "classes, not 1"),
        ({"fill": 2}, ValueError, "the fill 2"),
        ({"gap": -1}, ValueError, "gap must not be negative"),
        ({"round_up": 0}, ValueError, "must be positive"),
        ({"expect": "many"}, ValueError, "expect must be"),
        ({"oversize": "alone"}, ValueError, "oversize must be"),
    ],
)
def test_wrong_options_are_refused_before_the_input_is_read(options, error, message):
    items = iter([1])
    with pytest.raises(error, match=message):
        ah.pack(items, 10, **options)
    assert list(items) == [1]


@pytest.mark.parametrize("capacity", [0, -1, float("inf")])
def test_a_gap_does_not_save_a_bad_capacity(capacity):
    with pytest.raises(ValueError, match="capacity"):
        ah.pack([], capacity, gap=5)
