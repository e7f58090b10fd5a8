"""Batches of indexes for a `DataLoader`, on any number of ranks."""

from __future__ import annotations

import operator
import zlib
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._numbers import Size
from ._options import Options, make_settings, resolve
from ._pack import Array
from ._sizes import read_sizes

if TYPE_CHECKING:
    from typing_extensions import Unpack


class BatchSampler:
    """Yields lists of indexes whose lengths fit the capacity. It is a `batch_sampler` for torch.

    >>> ranks = [BatchSampler([6, 7, 3, 4, 5, 5, 2], 10, rank, 2) for rank in range(2)]
    >>> [len(sampler) for sampler in ranks]
    [2, 2]
    >>> sorted(index for sampler in ranks for batch in sampler for index in batch)
    [0, 1, 2, 3, 4, 5, 6]

    Every rank has the same number of batches in every epoch, and none is empty. Each index comes
    once in an epoch, on one rank, and the batches of one step have like loads. Call `set_epoch`
    before each epoch for other batches. Ranks need not talk: give each the same arguments.

    Args:
        lengths: The whole number of tokens of each item.
        capacity: The tokens in a batch.
        rank: Which of the ranks this is, from 0.
        world_size: How many ranks there are.
        seed: With the epoch, it decides the batches.
        oversize: Whether an item that is longer than a batch is an error, is left out, or counts
            as a full batch, which you then truncate. With "split" it comes in pieces, and every
            entry of a batch is `(index, start, stop)`.
        drop_last: Leave out the batches that do not fill a last step, instead of spreading them.
        **options: `max_items`, `gap`, `round_up` and the others in `Options`. The algorithm is
            "best-fit-decreasing" by default.

    """

    def __init__(
        self,
        lengths: Iterable[Size] | Array,
        capacity: Size,
        rank: int = 0,
        world_size: int = 1,
        seed: int = 0,
        *,
        oversize: Literal["error", "skip", "truncate", "split"] = "error",
        drop_last: bool = False,
        **options: Unpack[Options],
    ) -> None:
        self.world_size = _whole("world_size", world_size, range(1, 2**32))
        self.rank = _whole("rank", rank, range(self.world_size))
        self.seed, self.epoch = _whole("seed", seed, range(2**64)), 0
        resolved = {"algorithm": "best-fit-decreasing", **resolve(options, has_length=True)}
        self._arguments, self._drop_last = (capacity, resolved, oversize), bool(drop_last)
        self._settings()
        self._lengths = read_sizes(lengths).integers()
        # The batches that the last pass has yielded, and that the next one is to pass over.
        self._position = self._start = 0
        self._pack()

    def _settings(self) -> _native.Settings:
        return make_settings(*self._arguments, ("error", "skip", "truncate", "split"))

    def _pack(self) -> None:
        sizes = _native.Sizes()
        sizes.extend_raw("Q", self._lengths)
        self._epochs = _native.Epochs(self._settings(), sizes, self.world_size, self._drop_last)
        self._checksum: tuple[int, int] | None = None

    @property
    def lower_bound(self) -> int:
        """No packing has fewer batches on all ranks together."""
        return self._epochs.lower_bound

    def __len__(self) -> int:
        return self._epochs.steps

    def set_epoch(self, epoch: int) -> None:
        """Choose the epoch of the next pass. A loaded place is kept if it is in that epoch."""
        if _whole("epoch", epoch, range(2**64)) != self.epoch:
            self.epoch, self._position, self._start = int(epoch), 0, 0

    def __iter__(self) -> Iterator[list[Any]]:
        self._position = self._start
        return self._batches(self.epoch, self._start)

    def _batches(self, epoch: int, first: int) -> Iterator[list[Any]]:
        # Loaders make iterators that they never read, so a loaded place is used up only here.
        self._start = 0
        rows = self._epochs.batches(self.seed, epoch, self.rank)
        indexes, before, ends = (memoryview(row).cast("q") for row in rows)
        lengths = memoryview(self._lengths).cast("Q")
        largest = self._settings().largest() if self._arguments[2] == "split" else 0
        for step in range(first, len(self)):
            span = slice(ends[step - 1] if step else 0, ends[step])
            batch: list[Any] = indexes[span].tolist()
            if largest:
                starts = zip(batch, (largest * count for count in before[span]), strict=True)
                batch = [(at, start, min(start + largest, lengths[at])) for at, start in starts]
            if epoch == self.epoch:
                self._position = step + 1
            yield batch

    def _checksum_of(self, epoch: int) -> int:
        """Return what tells other lengths or options. It is the same on every rank."""
        if self._checksum is None or self._checksum[0] != epoch:
            rows = b"".join(self._epochs.batches(self.seed, epoch, 0))
            self._checksum = (epoch, zlib.crc32(rows, zlib.crc32(self._lengths)))
        return self._checksum[1]

    def state_dict(self) -> dict[str, int]:
        """Return the epoch and how many of its batches were yielded. It serves every rank."""
        checksum = self._checksum_of(self.epoch)
        return {"epoch": self.epoch, "position": self._position, "checksum": checksum}

    def load_state_dict(self, state: Mapping[str, Any]) -> None:
        """Let the next pass go on from a state. One for other arguments is a `ValueError`."""
        if not isinstance(state, Mapping) or not {"epoch", "position", "checksum"} <= set(state):
            raise ValueError("this is not what state_dict returns")
        epoch = _whole("epoch", state["epoch"], range(2**64))
        if state["checksum"] != self._checksum_of(epoch):
            raise ValueError("the state is for other lengths, options, seed or world_size")
        position = _whole("position", state["position"], range(len(self) + 1))
        # torchdata loads late, after a `set_epoch` that has moved on from a finished epoch.
        if position < len(self) or epoch >= self.epoch:
            self.epoch, self._position, self._start = epoch, position, position

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_epochs"}

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        vars(self).update(state)
        self._pack()

    def __repr__(self) -> str:
        return f"<BatchSampler: {len(self)} batches on rank {self.rank} of {self.world_size}>"


def _whole(name: str, value: Any, allowed: range) -> int:
    if not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an int, not {type(value).__name__}")
    if (number := operator.index(value)) not in allowed:
        raise ValueError(f"{name} must be from {allowed.start} to {allowed.stop - 1}, not {number}")
    return number
