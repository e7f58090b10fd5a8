"""The stream behind `batches`: reading it, and finding a saved place in it."""

from __future__ import annotations

import copy
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from ._cutting import Knife, Pieces

T = TypeVar("T")

# The methods with which PyTorch and Grain save and restore.
_PROTOCOLS = (("state_dict", "load_state_dict"), ("get_state", "set_state"))


class OwnState(NamedTuple):
    """The methods of a source that keeps its place itself."""

    save: Callable[[], Any]
    load: Callable[[Any], object]


class Source(Generic[T]):
    """An iterable that is not started before it is needed. Its places count pieces."""

    def __init__(self, items: Iterable[T], knife: Knife[T] | None) -> None:
        self._items, self._knife = items, knife
        self._iterator: Iterator[T] | None = None
        self._pieces: Iterator[T] | None = None
        self._restored: tuple[int, Any] | None = None

    def _started(self) -> Iterator[T]:
        if self._iterator is None:
            self._iterator = iter(self._items)
        return self._iterator

    def _cut(self, items: Iterator[T]) -> Iterator[T]:
        return Pieces(items, self._knife) if self._knife else items

    def iterator(self) -> Iterator[T]:
        if self._pieces is None:
            self._pieces = self._cut(self._started())
        return self._pieces

    def is_between_items(self) -> bool:
        """Tell whether all pieces of the last item are out, so that its own state is true."""
        pieces = self.iterator()
        return not isinstance(pieces, Pieces) or pieces.is_between_items()

    def keeps_its_place(self) -> bool:
        """Tell whether the iterable or its iterator has a state of its own."""
        return bool(_methods(self._items) or _methods(self._started()))

    def may_lose_its_place(self) -> bool:
        """Tell a stream of Hugging Face, whose state leaves out the rows in its buffers."""
        return any(kind.__module__.startswith("datasets.") for kind in type(self._items).__mro__)

    def save(self, position: int) -> Any:
        """Return the source's own state."""
        # Some, such as those of Hugging Face, show a loaded state only after their next item.
        if self._restored is not None and self._restored[0] == position:
            return copy.deepcopy(self._restored[1])
        return copy.deepcopy(self._own_state().save())

    def restore(self, position: int, state: Any) -> None:
        """Hand back to the source a state of its own."""
        self._own_state().load(copy.deepcopy(state))
        self._restored, self._pieces = (position, copy.deepcopy(state)), None
        if _methods(self._items):
            # Such a source takes up its state when it is started.
            self._iterator = None

    def _own_state(self) -> OwnState:
        if (own := _methods(self._items) or _methods(self._started())) is None:
            raise ValueError("the state holds that of its source, but this source cannot load one")
        return own

    def read_on(self, start: int, position: int, places: list[int]) -> list[T]:
        """Read from `start`, where it is, to `position`, and return the objects at these places."""
        return _read(self.iterator(), range(start, position), places)

    def replay(self, position: int, places: list[int]) -> tuple[Callable[[], None], list[T]]:
        """Return the objects at these places in a new pass, and how to go on from `position`."""
        items, knife = self._items, self._knife
        iterator: Iterator[T]
        is_split = knife is not None and knife.splits
        if isinstance(items, Sequence) and not isinstance(items, deque) and not is_split:
            _demand_length(len(items), position)
            iterator = map(items.__getitem__, range(position, len(items)))
            pieces = self._cut(iterator)
            objects = list(self._cut(map(items.__getitem__, places)))
        else:
            iterator = iter(items)
            pieces = self._cut(iterator)
            objects = _read(pieces, range(position), places)

        def go_on() -> None:
            self._iterator, self._pieces, self._restored = iterator, pieces, None

        return go_on, objects

    def has_one_pass(self) -> bool:
        return isinstance(self._items, Iterator)

    def is_spent_generator(self) -> bool:
        return getattr(self._iterator, "gi_frame", ...) is None


def _read(iterator: Iterator[T], span: range, places: list[int]) -> list[T]:
    wanted, found, count = set(places), {}, span.start
    if any(place not in span for place in places):
        raise ValueError("the state is damaged: an object lies outside the source's part")
    for place, item in zip(span, iterator, strict=False):
        count = place + 1
        if place in wanted:
            found[place] = item
    _demand_length(count, span.stop)
    return [found[place] for place in places]


def _methods(owner: object) -> OwnState | None:
    for save, load in _PROTOCOLS:
        if hasattr(owner, save) and hasattr(owner, load):
            return OwnState(getattr(owner, save), getattr(owner, load))
    return None


def _demand_length(length: int, position: int) -> None:
    if length < position:
        raise ValueError(
            f"the state was saved after {position} items, but the source has only {length}"
        )
