"""The guard on an input where it costs."""

import pytest

import advanced_harmonic as ah

RUN = [513] * 60_000


def test_pack_takes_the_better_of_the_guard_and_the_heuristic():
    result = ah.pack(RUN, 2048)
    assert (result.bins, result.diverted) == (20_000, 0)
    assert result.guarantee.ratio < 1.6
    rising = [size + 1 for size in (42_000, 258_000, 602_000, 903_000) for _ in range(20_000)]
    guarded = ah.pack(rising, 1_806_000)
    assert guarded.diverted > 0
    assert guarded.bins < ah.pack(rising, 1_806_000, guard=False).bins


def test_a_stream_counts_diverted_items_and_warns_once():
    packer, run = ah.Packer(2048), ah.batches(RUN, 2048)
    with pytest.warns(RuntimeWarning, match="guard=False") as caught:
        bins, groups = {packer.pack(size) for size in RUN}, list(run)
    assert [warning.filename for warning in caught] == [__file__] * 2
    assert len(bins) == len(groups) > 20_000
    assert packer.diverted == run.diverted > 500
