"""Time `pack_dataset` beside TRL's, on about 12 million tokens. Run it on a release build."""

import time
from functools import partial
from typing import Literal

import datasets
import numpy as np
import pyarrow as pa
import trl

import advanced_harmonic as ah
from advanced_harmonic.datasets import pack_dataset

TOKENS = 12_000_000
LENGTH = 1024
RUNS = 3


def corpus(median: int) -> datasets.Dataset:
    rng = np.random.default_rng(1)
    ends = np.cumsum(1 + rng.lognormal(np.log(median), 1, TOKENS // median).astype(np.int64))
    offsets = np.concatenate([[0], ends[ends <= TOKENS]]).astype(np.int32)
    tokens = rng.integers(0, 50_000, offsets[-1], dtype=np.int32)
    table = pa.table({"input_ids": pa.ListArray.from_arrays(offsets, tokens)})
    return datasets.Dataset(table, fingerprint=f"median{median}")


def row(median: int, oversize: Literal["truncate", "split"], strategy: str) -> str:
    rows = corpus(median)
    sides = [
        partial(pack_dataset, rows, LENGTH, oversize=oversize),
        partial(trl.pack_dataset, rows, LENGTH, strategy),
    ]
    seconds, packs = [float("inf")] * 2, [0, 0]
    for side in [0, 1] * RUNS:
        start = time.perf_counter()
        packs[side] = len(sides[side]())
        seconds[side] = min(seconds[side], time.perf_counter() - start)
    lengths = np.diff(rows.data["input_ids"].chunk(0).offsets)
    sampler = ah.BatchSampler(lengths, LENGTH, 0, 8, oversize=oversize)
    cells: list[object] = [median, oversize, sampler.lower_bound, *packs, 8 * len(sampler)]
    cells += [f"{1000 * seconds[0]:.0f}", f"{seconds[1] / seconds[0]:.1f}"]
    return f"| {' | '.join(map(str, cells))} |"


if __name__ == "__main__":
    datasets.disable_progress_bars()
    print(
        "| median length | `oversize` | lower bound | `pack_dataset` | TRL | sampler, 8 ranks",
        end="",
    )
    print(" | `pack_dataset`, ms | times faster |\n|---|---|---|---|---|---|---|---|")
    for median in (60, 400):
        print(row(median, "truncate", "bfd"))
        print(row(median, "split", "bfd_split"))
