"""Grouping a stream of the user's objects, lazily and resumably."""

from __future__ import annotations

import copy
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sized
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypeVar

from . import _native
from ._bookmarks import Bookmarks
from ._cutting import Knife
from ._numbers import Size
from ._options import Guarantee, Options, guarantee, make_settings, resolve
from ._packer import packer_state
from ._sizes import narrow_key
from ._source import Source

if TYPE_CHECKING:
    from typing_extensions import Unpack

T = TypeVar("T")
Resume: TypeAlias = "Callable[[Callable[[int, list[int]], list[Any]]], _native.Grouper]"
Oversize: TypeAlias = Literal["error", "skip", "alone", "truncate", "split"]

_ACTIONS = ("error", "skip", "alone", "truncate", "split")


def batches(
    items: Iterable[T],
    capacity: Size,
    *,
    key: Callable[[T], Size] | None = None,
    oversize: Oversize = "error",
    cut: Callable[[T, int, int], T] | None = None,
    replay: bool | None = None,
    **options: Unpack[Options],
) -> Batches[T]:
    """Yield the items in lists that fit the capacity, each as soon as its bin is finished.

    >>> list(batches(["ab", "cdefgh", "i", "jk"], 4, key=len, open_bins=2, oversize="split"))
    [['cdef'], ['ab', 'gh'], ['i', 'jk']]

    Each object comes exactly once. Give `open_bins` for a long stream: without it, a bin that is
    not quite full may wait until the end. The default algorithm is plain Best Fit under a cap, and
    guarded Best Fit otherwise.

    Args:
        items: Any iterable. It is read only as far as the next group needs.
        capacity: The size of a bin.
        key: Gives an item's size, such as `len`. Without it the items are sizes.
        oversize: Whether an item that is larger than a bin is an error, is left out, is yielded in
            a list of its own, is cut short, or is cut into pieces that all come.
        cut: Gives the part of an item from a start to a stop. By default a sequence is sliced, and
            so is each value of a mapping that is as long as the item's size.
        replay: How a state is resumed. By default it names the waiting objects by their places,
            and they are read again: from an earlier state of the source if that has `state_dict`
            or `get_state`, and else from the start. If true, always from the start. If false, the
            state holds copies of the objects, and the source goes on from its own state or from
            where you put it.
        **options: `algorithm`, `guard`, `open_bins`, `max_items` and the others in `Options`.

    """
    for name, function in (("key", key), ("cut", cut)):
        if function is not None and not callable(function):
            raise TypeError(f"{name} must be a function, not {type(function).__name__}")
    if key is len and isinstance(items, Mapping):
        message = "the source is a mapping, so key=len packs its keys; a slice of a Dataset is one"
        warnings.warn(message, RuntimeWarning, stacklevel=2)
    length = len(items) if options.get("expect") == "all" and isinstance(items, Sized) else None
    resolved = resolve(options, has_length=length is not None)
    is_cut = oversize in ("truncate", "split")
    if cut is not None and not is_cut:
        raise ValueError('cut needs oversize="truncate" or "split"')
    if oversize == "split" and replay is False:
        raise ValueError(
            'oversize="split" must read an item again to resume, so replay must stay on'
        )
    settings = make_settings(capacity, resolved, "error" if is_cut else oversize, _ACTIONS)
    knife = Knife(settings.largest(), oversize == "split", key, cut) if is_cut else None
    arguments = (settings, narrow_key(items) if key is None else key, length)
    return Batches(Source(items, knife), arguments, replay)


class Batches(Iterator[list[T]]):
    """The iterator that `batches` returns.

    An error loses nothing. An item that is refused, or whose `key` raises, stays next in line until
    you `skip` it. After an error of the source itself nobody knows where that is, so every further
    `next` raises until a state is loaded; `state_dict` gives that of the moment before the error.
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
        self._is_used_up = False
        # Whether the source's own states are used is decided when it is started.
        self._bookmarks: Bookmarks | None = None
        self._is_started = False

    def __iter__(self) -> Batches[T]:
        if self._is_used_up:
            message = "these batches are used up; call batches again for another pass"
            warnings.warn(message, RuntimeWarning, stacklevel=2)
        return self

    def __next__(self) -> list[T]:
        if self._bookmarks is not None or not self._is_started:
            self._mark()
        group = self._grouper.next_group(self._source.iterator())
        if group is None:
            self._is_used_up = True
            raise StopIteration
        return group

    def _mark(self) -> None:
        """Note the source's own state now and then, if it has one that can be relied on."""
        source, grouper = self._source, self._grouper
        if not self._is_started:
            self._is_started = True
            if (
                self._replay is None
                and source.keeps_its_place()
                and not source.may_lose_its_place()
            ):
                self._bookmarks = Bookmarks()
        marks, position = self._bookmarks, grouper.position
        if marks and marks.is_due(position) and grouper.is_in_step and source.is_between_items():
            marks.add(position, source.save(position), grouper.oldest)

    def skip(self) -> T:
        """Leave out the item that has just caused an error, and return it."""
        item: T = self._grouper.skip()
        return item

    @property
    def guarantee(self) -> Guarantee:
        """The worst case of the number of groups, not counting oversize items."""
        return guarantee(self._grouper)

    @property
    def diverted(self) -> int:
        """How many items the guard has taken from the heuristic. They may cost bins."""
        return self._grouper.diverted

    def state_dict(self) -> dict[str, Any]:
        """Return a state from which exactly the remaining groups follow.

        Its "position" is the number of items that have been read from the source.
        """
        if not self._is_started:
            self._mark()
        source, marks = self._source, self._bookmarks
        text, position, objects = self._grouper.state()
        state: dict[str, Any] = {"packer": text, "position": position}
        if marks and marks.reach_back_to(oldest := self._grouper.oldest()):
            state["source_position"], state["source"] = marks.before(oldest)
        elif marks or self._replay is False:
            state["objects"] = _copied(objects)
            if source.keeps_its_place():
                if self._grouper.has_failed:
                    raise RuntimeError("the source has failed, so its own state may be wrong")
                self._warn_of_loss()
                state["source"] = source.save(position)
        return state

    def load_state_dict(self, state: Mapping[str, Any]) -> None:
        """Go on from a state that was saved with the same items and options.

        Raises:
            ValueError: The state is damaged or for other options, or the items are not the same.

        """
        resume = partial(_native.Grouper.resume, *self._arguments, packer_state(state))
        if "objects" in state or ("source" in state and "source_position" not in state):
            self._load_with_objects(resume, state)
        elif "source" in state:
            self._load_from_bookmark(resume, state["source_position"], state["source"])
        else:
            self._load_by_replay(resume)
        self._is_used_up = False

    def get_state(self) -> dict[str, Any]:
        """Do as `state_dict`, under the name that Grain uses."""
        return self.state_dict()

    def set_state(self, state: Mapping[str, Any]) -> None:
        """Do as `load_state_dict`, under the name that Grain uses."""
        self.load_state_dict(state)

    def _warn_of_loss(self) -> None:
        if self._source.may_lose_its_place():
            message = (
                "the state of a Hugging Face stream leaves out the rows in its shuffle buffer, so "
                "resuming from it can lose rows; one saved without replay=False is exact"
            )
            warnings.warn(message, RuntimeWarning, stacklevel=3)

    def _load_with_objects(self, resume: Resume, state: Mapping[str, Any]) -> None:
        source = self._source
        if "source" not in state and (self._replay is not False or source.keeps_its_place()):
            raise ValueError(
                "the state does not say where its source was; "
                "put a plain source at its position, and pass replay=False"
            )
        if "source" not in state and self._grouper.has_failed and source.is_spent_generator():
            raise ValueError("the source has ended with an error; load the state into new batches")
        objects = _copied(list(state.get("objects", ())))
        grouper = resume(lambda _position, _places: objects)
        if "source" in state:
            self._warn_of_loss()
            source.restore(grouper.position, state["source"])
            # Until the objects of this state are out, later states must hold them too.
            self._bookmarks = Bookmarks() if self._replay is None else None
            if source.may_lose_its_place() and self._replay is None:
                self._bookmarks, self._replay = None, False
        self._grouper, self._is_started = grouper, True

    def _load_from_bookmark(self, resume: Resume, start: int, own: Any) -> None:
        def fetch(position: int, places: list[int]) -> list[T]:
            self._source.restore(start, own)
            # If the rest fails, the source is no longer where these batches had it.
            self._grouper.fail()
            return self._source.read_on(start, position, places)

        self._grouper, self._is_started = resume(fetch), True
        self._bookmarks = Bookmarks((start, copy.deepcopy(own))) if self._replay is None else None

    def _load_by_replay(self, resume: Resume) -> None:
        if self._replay is False:
            raise ValueError("the state holds no objects, so it cannot be loaded with replay=False")
        if self._source.has_one_pass() and (self._grouper.position > 0 or self._grouper.has_failed):
            raise ValueError("the source cannot start again; load the state into new batches")
        last_steps = []

        def fetch(position: int, places: list[int]) -> list[T]:
            go_on, objects = self._source.replay(position, places)
            last_steps.append(go_on)
            return objects

        self._grouper, self._bookmarks, self._is_started = resume(fetch), None, True
        last_steps[0]()


def _copied(objects: list[T]) -> list[T]:
    """Return copies that a collator cannot change, or else objects that have no copies."""
    try:
        return copy.deepcopy(objects)
    except (TypeError, copy.Error):
        return objects
