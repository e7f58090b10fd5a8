"""Hugging Face's `datasets`, Arrow and pandas."""

import itertools
import json
import random
import subprocess
import sys

import datasets
import pandas as pd
import pyarrow as pa
import pytest
import trl

import advanced_harmonic as ah
from advanced_harmonic import _arrow
from advanced_harmonic import datasets as module
from advanced_harmonic.datasets import pack_dataset


def corpus(count=3000):
    rng = random.Random(1)
    ids = [
        [1000 * at + k for k in range(int(rng.lognormvariate(3, 1)) % 1000)] for at in range(count)
    ]
    return datasets.Dataset.from_dict(
        {"input_ids": ids, "labels": [[-k for k in row] for row in ids]}
    )


def documents(packs, length=64):
    found = []
    for row in packs:
        assert 0 < len(row["input_ids"]) == sum(row["seq_lengths"]) <= length
        assert row["labels"] == [-token for token in row["input_ids"]]
        ends = itertools.accumulate(row["seq_lengths"], initial=0)
        found += [row["input_ids"][start:stop] for start, stop in itertools.pairwise(ends)]
    return sorted(found)


@pytest.mark.parametrize(("oversize", "strategy"), [("truncate", "bfd"), ("split", "bfd_split")])
def test_it_has_the_columns_and_documents_of_trl_in_no_more_packs(oversize, strategy):
    ours, theirs = (
        pack_dataset(corpus(), 64, oversize=oversize),
        trl.pack_dataset(corpus(), 64, strategy),
    )
    assert ours.features == theirs.features
    assert documents(ours) == documents(theirs)
    assert len(ours) <= len(theirs)


def test_every_kind_of_data_set_gives_the_same_documents(tmp_path, monkeypatch):
    whole, chosen = corpus(), [7, 2999, 7, *range(500, 2000, 3)]
    expected = documents(pack_dataset(whole, 64, oversize="split"))
    selection = documents(
        pack_dataset(whole.select(chosen).flatten_indices(), 64, oversize="split")
    )
    monkeypatch.setattr(module, "_BLOCK_BYTES", 50_000)
    monkeypatch.setattr(_arrow, "WINDOW", 5000)
    whole.save_to_disk(tmp_path / "rows", num_shards=7)
    stored = datasets.load_from_disk(tmp_path / "rows")

    def packed(source):
        return pack_dataset(source, 64, oversize="split")

    for source in [stored, stored, stored.shuffle(1), whole.to_iterable_dataset(3)]:
        assert isinstance(packed(source), type(source))
        assert documents(packed(source)) == expected
    assert packed(stored).cache_files
    assert documents(packed(stored.select(chosen))) == selection
    assert documents(packed(stored.data.table).to_pylist()) == expected
    assert documents(packed(datasets.IterableDataset.from_generator(whole.to_list))) == expected
    assert documents(packed(datasets.DatasetDict(train=whole))["train"]) == expected
    assert len(packed(stored.select([]))) == 0


@pytest.mark.parametrize("kind", [pa.list_, pa.large_list, lambda value: pa.list_(value, 2)])
def test_other_columns_follow_their_documents_and_positions_start_again(kind):
    tokens = pa.array([[0, 0], [1, 2], [3, 4], [5, 6]], kind(pa.int16()))
    table = pa.table({"ids": tokens, "name": list("xabc")}).slice(1)
    assert pack_dataset(table, 5, position_ids=True).to_pydict() == {
        "ids": [[1, 2, 3, 4], [5, 6]],
        "name": [["a", "b"], ["c"]],
        "seq_lengths": [[2, 2], [2]],
        "position_ids": [[0, 1, 0, 1], [0, 1]],
    }


def test_the_format_is_kept():
    for source in [corpus(50), corpus(50).to_iterable_dataset()]:
        row = next(iter(pack_dataset(source.with_format("numpy"), 64, oversize="skip")))
        assert row["seq_lengths"].sum() == row["input_ids"].size


def test_what_would_be_lost_or_misread_is_named():
    with pytest.warns(RuntimeWarning, match="1 of 2 rows are truncated, which drops 2 tokens"):
        pack_dataset(pa.table({"a": [[1], [1, 2, 3, 4]]}), 2)
    for columns, cause in [
        ({"a": [[1], None]}, "row 1: 'a' is null"),
        ({"a": [[1], [1]], "b": [[1], [1, 2]]}, "row 1: 'b' has 2 values, but 'a' has 1"),
        ({"a": [[], [1, 2, 3]]}, "item 1: size 3 exceeds"),
        ({"text": ["x"]}, "no column holds lists"),
        ({"seq_lengths": [[1]]}, "'seq_lengths' already"),
    ]:
        with pytest.raises(ValueError, match=cause):
            pack_dataset(pa.table(columns), 2, oversize="error")


LARGE = """
import sys, datasets, numpy as np, pyarrow as pa
from advanced_harmonic import _arrow, datasets as module
module._BLOCK_BYTES, _arrow.WINDOW = 1 << 22, 1 << 19
offsets = np.cumsum([0, *np.random.default_rng(1).integers(1, 999, 500)], dtype=np.int32)
batch = pa.record_batch({"ids": pa.ListArray.from_arrays(offsets, np.arange(offsets[-1]))})
with pa.ipc.new_stream(sys.argv[1], batch.schema) as writer:
    for _ in range(100):
        writer.write_batch(batch)
packs = module.pack_dataset(datasets.Dataset.from_file(sys.argv[1]), 1024)
assert pa.compute.sum(pa.compute.list_value_length(packs.data["ids"])).as_py() == 100 * offsets[-1]
print(pa.default_memory_pool().max_memory() / (100 * batch.nbytes))
"""


def test_a_data_set_on_disk_is_never_held_in_memory(tmp_path):
    assert (
        float(subprocess.check_output([sys.executable, "-c", LARGE, tmp_path / "rows.arrow"])) < 0.2
    )


def test_a_shuffled_stream_resumes_exactly_or_warns():
    def start(**options):
        rows = corpus().to_iterable_dataset(4).shuffle(seed=1, buffer_size=500)
        return ah.batches(rows, 1000, key=lambda row: len(row["labels"]), open_bins=8, **options)

    run, resumed = start(), start()
    list(itertools.islice(run, 30))
    resumed.load_state_dict(json.loads(json.dumps(run.state_dict())))
    assert list(resumed) == list(run) != []
    with pytest.warns(RuntimeWarning, match="shuffle buffer"):
        start(replay=False).state_dict()


def test_a_null_among_dictionary_codes_is_refused():
    column = pa.chunked_array([pa.array(part).dictionary_encode() for part in ([5, 6], [7, None])])
    for values in [column, column.chunk(1), pd.Series(pd.arrays.ArrowExtensionArray(column))]:
        with pytest.raises((ValueError, TypeError), match=f"item {len(values) - 1}"):
            ah.pack(values, 10)
    assert ah.pack(column[:3], 11).assignment == [0, 0, 1]


@pytest.mark.parametrize("dtype", ["float16", "float32", "Float32", "float32[pyarrow]", "float64"])
def test_a_column_of_floats_gives_the_same_bins_in_pack_and_batches(dtype):
    column = pd.Series([0.1, 0.2, 0.3] * 3, dtype=dtype)
    assert ah.pack(column, 0.3).bins == len(list(ah.batches(column, 0.3))) == 6
