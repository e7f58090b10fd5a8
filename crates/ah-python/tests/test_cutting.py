"""Items that are truncated or split, and groups as flat buffers."""

import itertools
import json
import pickle

import numpy as np
import pytest

import advanced_harmonic as ah
from cases import sizes

LENGTHS = sizes(200, largest=350)


@pytest.mark.parametrize("oversize", ["skip", "truncate", "split"])
@pytest.mark.parametrize("options", [{}, {"gap": 1, "round_up": 8}, {"algorithm": "fewest"}])
def test_the_pieces_fit_and_cover_what_they_should(oversize, options):
    result = pickle.loads(pickle.dumps(ah.pack(LENGTHS, 100, oversize=oversize, **options)))
    step, gap = options.get("round_up", 1), options.get("gap", 0)
    largest = 100 // step * step
    (indexes, offsets), starts = result.flat_groups(), result.flat_starts()
    spans = [slice(*ends) for ends in itertools.pairwise(offsets)]
    assert [indexes[span].tolist() for span in spans] == result.groups()
    for bin, span in enumerate(spans):
        pieces = list(zip(indexes[span], starts[span], strict=True))
        lengths = [min(LENGTHS[at] - start, largest) for at, start in pieces]
        assert sum(-(-length // step) * step + gap for length in lengths) <= 100 + gap
        assert all(result.assignment[at] == bin for at, start in pieces if start == 0)
    ends = {"skip": lambda n: n <= largest, "truncate": lambda n: 1, "split": lambda n: n or 1}
    expected = [
        (at, s) for at, n in enumerate(LENGTHS) for s in range(0, ends[oversize](n), largest)
    ]
    assert sorted(zip(indexes, starts, strict=True)) == expected
    assert len(result.assignment) == len(LENGTHS)
    assert np.asarray(indexes).dtype == np.int64


@pytest.mark.parametrize("oversize", ["truncate", "split"])
def test_batches_cut_the_columns_of_a_row_and_resume_between_its_pieces(oversize):
    rows = [{"id": at, "ids": list(range(n)), "mask": [1] * n} for at, n in enumerate(LENGTHS)]

    def start():
        return ah.batches(
            rows, 100, key=lambda row: len(row["ids"]), oversize=oversize, open_bins=3
        )

    run, groups, states = start(), [], []
    for group in run:
        assert sum(len(row["ids"]) for row in group) <= 100
        assert all(len(row["ids"]) == len(row["mask"]) for row in group)
        groups.append(group)
        states.append(json.dumps(run.state_dict()))
    tokens = sorted((row["id"], token) for group in groups for row in group for token in row["ids"])
    most = 100 if oversize == "truncate" else None
    assert tokens == [(row["id"], token) for row in rows for token in row["ids"][:most]]
    for done in range(1, len(groups), 3):
        resumed = start()
        resumed.load_state_dict(json.loads(states[done - 1]))
        assert list(resumed) == groups[done:]


def test_sizes_and_other_objects_are_cut_too():
    assert list(ah.batches([25, 5], 10, oversize="split")) == [[10], [10], [5, 5]]
    spans = ah.batches(
        [(5, 20)],
        10,
        key=lambda span: span[1] - span[0],
        oversize="split",
        cut=lambda span, start, stop: (span[0] + start, span[0] + stop),
    )
    assert list(spans) == [[(5, 15)], [(15, 20)]]
    packer = ah.Packer(10, oversize="truncate")
    assert [packer.pack(size) for size in (25, 1)] == [0, 1]
    with pytest.raises(TypeError, match="pass cut="):
        next(ah.batches([(5, 20)], 10, key=sum, oversize="split"))
    with pytest.raises(ValueError, match=r"item 1: size 10\.5 is no whole number"):
        ah.pack([1, 10.5], 10, oversize="split")
    with pytest.raises(ValueError, match="negative"):
        ah.pack([-1], 10, oversize="split")
