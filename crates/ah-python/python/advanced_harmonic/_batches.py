"""Grouping a stream of the user's objects, lazily and resumably."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sized
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypeVar

from . import _native
from ._numbers import Size
from ._options import Guarantee, Options, guarantee, make_settings, resolve
from ._packer import packer_state
from ._source import Source

if TYPE_CHECKING:
    from typing_extensions import Unpack

T = TypeVar("T")
Resume: TypeAlias = "Callable[[Callable[[int, list[int]], list[Any]]], _native.Grouper]"


def batches(
    items: Iterable[T],
    capacity: Size,
    *,
    key: Callable[[T], Size] | None = None,
    oversize: Literal["error", "skip", "alone"] = "error",
    replay: bool | None = None,
    **options: Unpack[Options],
) -> Batches[T]:
    """Yield the items in lists that fit the capacity, each as soon as its bin is finished.

    >>> list(batches(["ab", "cdefgh", "i", "jk"], 4, key=len, open_bins=2, oversize="alone"))
    [['cdefgh'], ['ab', 'i'], ['jk']]

    Each object comes exactly once. Give `open_bins` for a long stream: without it, a bin that is
    not quite full may wait until the end. The default algorithm is plain Best Fit under a cap, and
    guarded Best Fit otherwise.

    Args:
        items: Any iterable. It is read only as far as the next group needs.
        capacity: The size of a bin.
        key: Gives an item's size, such as `len`. Without it the items are sizes.
        oversize: Whether an item that is larger than a bin is an error, is left out, or is
            yielded in a list of its own.
        replay: How a state is resumed. If true, the source is read again from its start, and the
            state is plain JSON. If false, the state holds the waiting objects, and the source goes
            on from its own state or from where you put it. By default it is true unless the source
            has `state_dict` and `load_state_dict`, or `get_state` and `set_state`.
        **options: `algorithm`, `guard`, `open_bins`, `max_items` and the others in `Options`.

    """
    if key is not None and not callable(key):
        raise TypeError(f"key must be a function, not {type(key).__name__}")
    length = len(items) if options.get("expect") == "all" and isinstance(items, Sized) else None
    resolved = resolve(options, has_length=length is not None)
    settings = make_settings(capacity, resolved, oversize, ("error", "skip", "alone"))
    return Batches(Source(items), (settings, key, length), replay)


class Batches(Iterator[list[T]]):
    """The iterator that `batches` returns.

    An error loses nothing: the item that caused it stays next in line, also in a saved state.
    """

    def __init__(
        self,
        source: Source[T],
        arguments: tuple[_native.Settings, Callable[[T], Size] | None, int | None],
        replay: bool | None,
    ) -> None:
        self._source = source
        self._arguments = arguments
        self._replay = replay
        self._grouper = _native.Grouper(*arguments)

    def __next__(self) -> list[T]:
        group = self._grouper.next_group(self._source.iterator())
        if group is None:
            raise StopIteration
        return group

    @property
    def guarantee(self) -> Guarantee:
        """The worst case of the number of groups, not counting oversize items."""
        return guarantee(self._grouper)

    def state_dict(self) -> dict[str, Any]:
        """Return a state from which exactly the remaining groups follow.

        Its "position" is the number of items that have been read from the source.
        """
        text, position, objects = self._grouper.state()
        state: dict[str, Any] = {"packer": text, "position": position}
        if not self._replay and self._source.keeps_its_place():
            state["source"] = self._source.save(position)
        if "source" in state or self._replay is False:
            state["objects"] = objects
        return state

    def load_state_dict(self, state: Mapping[str, Any]) -> None:
        """Go on from a state that was saved with the same items and options.

        Raises:
            ValueError: The state is damaged or for other options, or the items are not the same.

        """
        resume = partial(_native.Grouper.resume, *self._arguments, packer_state(state))
        if "objects" in state or "source" in state:
            self._load_with_objects(resume, state)
        else:
            self._load_by_replay(resume)

    def get_state(self) -> dict[str, Any]:
        """Do as `state_dict`, under the name that Grain uses."""
        return self.state_dict()

    def set_state(self, state: Mapping[str, Any]) -> None:
        """Do as `load_state_dict`, under the name that Grain uses."""
        self.load_state_dict(state)

    def _load_with_objects(self, resume: Resume, state: Mapping[str, Any]) -> None:
        if "source" not in state and (self._replay is not False or self._source.keeps_its_place()):
            raise ValueError(
                "the state does not say where its source was; "
                "put a plain source at its position, and pass replay=False"
            )
        objects = list(state.get("objects", ()))
        grouper = resume(lambda _position, _places: objects)
        if "source" in state:
            self._source.restore(grouper.position, state["source"])
        self._grouper = grouper

    def _load_by_replay(self, resume: Resume) -> None:
        if self._replay is False:
            raise ValueError("the state holds no objects, so it cannot be loaded with replay=False")
        if self._source.has_one_pass() and self._grouper.position > 0:
            raise ValueError("the source cannot start again; load the state into new batches")
        rest = []

        def fetch(position: int, places: list[int]) -> list[T]:
            iterator, objects = self._source.replay(position, places)
            rest.append(iterator)
            return objects

        self._grouper = resume(fetch)
        self._source.go_on_with(*rest)
