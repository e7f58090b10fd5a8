"""Time the package beside seqpacker and lightbinpack, on 10**6 sizes. Run it on a release build.

Each time is the least CPU time of several runs, in which the contestants take turns.
"""

import gc
import random
import time
from collections import deque
from collections.abc import Callable
from functools import partial

import lightbinpack
import numpy as np
import seqpacker

import advanced_harmonic as ah

ITEMS = 1_000_000
RUNS = 5

Work = Callable[[], object]


def race(contestants: dict[str, Work]) -> dict[str, float]:
    best = dict.fromkeys(contestants, float("inf"))
    for _ in range(RUNS):
        for name, work in contestants.items():
            gc.collect()
            start = time.process_time()
            result = work()
            best[name] = min(best[name], time.process_time() - start)
            del result
    return best


def token_counts() -> list[int]:
    rng = random.Random(1)
    return [min(8192, 1 + int(rng.lognormvariate(7, 1))) for _ in range(ITEMS)]


def uniform(low: int, high: int) -> list[int]:
    return random.Random(1).choices(range(low, high + 1), k=ITEMS)


def against_peers(title: str, sizes: list[int], capacity: int) -> None:
    array = np.array(sizes)
    best_fit = partial(ah.pack, capacity=capacity, algorithm="best-fit")
    peer_bins = seqpacker.pack_sequences(sizes, capacity, "bf").num_bins
    if best_fit(sizes).bins != peer_bins:
        raise SystemExit(f"{title}: the two Best Fits disagree")
    ours: dict[str, Work] = {
        "`pack`, list": lambda: best_fit(sizes),
        "`pack`, array": lambda: best_fit(array),
        "`pack`, list, guarded": lambda: ah.pack(sizes, capacity),
        "`pack`, list, `.assignment`": lambda: best_fit(sizes).assignment,
        "`pack`, list, `.flat_groups()`": lambda: best_fit(sizes).flat_groups(),
        "`pack`, array, `.flat_groups()`": lambda: best_fit(array).flat_groups(),
        "`pack`, list, `.groups()`": lambda: best_fit(sizes).groups(),
    }
    peers: dict[str, Work] = {
        "seqpacker `bf`": lambda: seqpacker.pack_sequences(sizes, capacity, "bf"),
        "lightbinpack `bfd`": lambda: lightbinpack.bfd(sizes, capacity),
        "lightbinpack `obfd`": lambda: lightbinpack.obfd(sizes, capacity),
    }
    seconds = race(ours | peers)
    columns = " | ".join(f"{peer}, {1000 * seconds[peer]:.0f} ms" for peer in peers)
    print(f"| {title} | ms | {columns} |\n|---|---|---|---|---|")
    for name in ours:
        ratios = " | ".join(f"{seconds[peer] / seconds[name]:.1f}" for peer in peers)
        print(f"| {name} | {1000 * seconds[name]:.0f} | {ratios} |")
    print()


def throughput() -> None:
    sizes, rng = token_counts(), random.Random(1)
    documents = [range(size) for size in sizes]
    floats = [rng.random() for _ in range(ITEMS)]
    short_floats = [round(size, 3) for size in floats]

    def drain(options: ah.Options) -> Work:
        return lambda: deque(ah.batches(documents, 8192, key=len, **options), maxlen=0)

    contestants: dict[str, Work] = {
        "`batches`, `open_bins=32, max_items=64`": drain({"open_bins": 32, "max_items": 64}),
        "the same with `gap=1`": drain({"open_bins": 32, "max_items": 64, "gap": 1}),
        "`batches`, no cap": drain({}),
        "`Packer.pack`": lambda: deque(map(ah.Packer(8192).pack, sizes), maxlen=0),
        "`pack`, floats with 3 places": lambda: ah.pack(short_floats, 1),
        "`pack`, floats with all their digits": lambda: ah.pack(floats, 1),
    }
    print("| | million items a second |\n|---|---|")
    for name, seconds in race(contestants).items():
        print(f"| {name} | {ITEMS / seconds / 1e6:.1f} |")


if __name__ == "__main__":
    against_peers("token counts, capacity 8192", token_counts(), 8192)
    against_peers("20 to 100, capacity 150", uniform(20, 100), 150)
    against_peers("1 to 10⁶, capacity 10⁶", uniform(1, 10**6), 10**6)
    throughput()
