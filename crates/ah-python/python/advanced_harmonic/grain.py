"""Packing as a step of a Grain pipeline. It needs the package `grain`."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import grain

from ._batches import Batches, Oversize, batches
from ._numbers import Size
from ._options import Options

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["PackedIterDataset"]


class PackedIterDataset(grain.IterDataset):  # type: ignore[misc]
    """Yields lists of the parent's elements that fit the capacity.

    The lists differ in length, so `map` them to arrays of one shape before you `batch`. The state
    of its iterator is plain JSON, and resumes exactly.

    Args:
        parent: An `IterDataset` or a `MapDataset`.
        capacity: The size of a bin.
        key: Gives an element's size, such as `len`.
        oversize: As in `batches`.
        cut: As in `batches`.
        **options: Those of `batches`. Since a pipeline may have no end, `open_bins` is 32 unless
            you give it, an algorithm or the guard.

    """

    def __init__(
        self,
        parent: Any,
        capacity: Size,
        *,
        key: Callable[[Any], Size] | None = None,
        oversize: Oversize = "error",
        cut: Callable[[Any, int, int], Any] | None = None,
        **options: Unpack[Options],
    ) -> None:
        super().__init__(
            parent.to_iter_dataset() if isinstance(parent, grain.MapDataset) else parent
        )
        if not (options.get("algorithm") or options.get("guard")):
            options.setdefault("open_bins", 32)
        self._batches = partial(
            batches, capacity=capacity, key=key, oversize=oversize, cut=cut, **options
        )
        # Wrong options are refused here, and not in a worker.
        self._batches(())

    def __iter__(self) -> _PackedIterator:
        # Grain's own steps call this method directly, since `iter` marks the end of a pipeline.
        parent = self._parent.__iter__()
        return _PackedIterator(parent, self._batches(parent))

    def __str__(self) -> str:
        return "PackedIterDataset"


class _PackedIterator(grain.DatasetIterator):  # type: ignore[misc]
    def __init__(self, parent: Any, groups: Batches[Any]) -> None:
        super().__init__(parent)
        self._groups = groups

    def __next__(self) -> list[Any]:
        return next(self._groups)

    def get_state(self) -> dict[str, Any]:
        return self._groups.state_dict()

    def set_state(self, state: dict[str, Any]) -> None:
        self._groups.load_state_dict(state)

    def __str__(self) -> str:
        return "PackedDatasetIterator"
