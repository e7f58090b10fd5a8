"""`batches` in one unbroken run."""

import gc
import itertools
import random
import weakref

import pytest

import advanced_harmonic as ah
from cases import STREAM_OPTIONS, sizes


class Document:
    def __init__(self, size):
        self.size = size

    def __len__(self):
        return self.size


@pytest.mark.parametrize("options", STREAM_OPTIONS, ids=str)
def test_the_groups_are_those_of_pack(options):
    items = [0, 0, *sizes(500, largest=110)]
    groups = ah.batches(range(len(items)), 100, key=items.__getitem__, oversize="skip", **options)
    whole = ah.pack(items, 100, oversize="skip", **options)
    assert sorted(groups) == sorted(whole.groups())
    assert groups.guarantee == whole.guarantee


def test_a_zero_joins_a_finished_bin_only_without_a_cap():
    assert list(ah.batches([10, 0, 0, 3], 10)) == [[10, 0, 0], [3]]
    assert list(ah.batches([10, 0, 0, 3], 10, open_bins=2)) == [[10], [0, 0, 3]]
    assert list(ah.batches([0, 0], 10)) == [[0, 0]]


def test_oversize_items_are_skipped_or_yielded_alone():
    assert list(ah.batches([6, 11, 4], 10, oversize="skip")) == [[6, 4]]
    assert list(ah.batches([6, 11, 4], 10, oversize="alone")) == [[11], [6, 4]]


@pytest.mark.parametrize("unseen", [0, 151])
def test_expect_all_leaves_out_zeros_and_skipped_items(unseen):
    def positive(groups):
        return sorted([size for size in group if size] for group in groups)

    items = random.Random(1).choices(range(20, 101), k=300)
    told = positive(ah.batches(items, 150, algorithm="adaptive", expect=300))
    padded = [size for item in items for size in (unseen, item)]
    options = {"algorithm": "adaptive", "expect": "all", "oversize": "skip"}
    first, resumed = (ah.batches(padded, 150, **options) for _ in range(2))
    groups = list(itertools.islice(first, 10))
    resumed.load_state_dict(first.state_dict())
    assert positive([*groups, *resumed]) == told


def test_it_reads_no_further_than_it_must():
    source = iter([6, 7, 3, 4, 5])
    groups = ah.batches(source, 10, open_bins=2)
    assert source.__length_hint__() == 5
    assert next(groups) == [7, 3]
    assert list(source) == [4, 5]


def test_it_holds_only_the_objects_in_its_open_bins():
    alive = weakref.WeakSet()

    def documents():
        for size in itertools.cycle(sizes(1000)):
            alive.add(document := Document(size))
            yield document

    groups = ah.batches(documents(), 100, key=len, open_bins=4, max_items=3)
    for _ in range(3000):
        next(groups)
        # Two in each open bin, and one that finished a second bin.
        assert len(alive) <= 4 * 2 + 1


def test_a_cycle_through_a_waiting_object_is_collected():
    document = Document(1)
    document.groups = ah.batches(iter([document, Document(10)]), 10, key=len, open_bins=2)
    next(document.groups)
    reference = weakref.ref(document)
    del document
    gc.collect()
    assert reference() is None


@pytest.mark.parametrize("error", [OSError, KeyboardInterrupt, StopIteration])
def test_an_item_is_tried_again_after_an_error_in_key(error):
    failures = [error()]

    def key(size):
        if size == 7 and failures:
            raise failures.pop()
        return size

    groups = ah.batches([6, 7, 3, 4], 10, key=key)
    with pytest.raises(RuntimeError if error is StopIteration else error):
        next(groups)
    assert list(groups) == [[7, 3], [6, 4]]


def test_it_cannot_be_read_from_within_itself():
    groups = ah.batches([1], 10, key=lambda _: next(groups))
    with pytest.raises(RuntimeError, match="being read already"):
        next(groups)
