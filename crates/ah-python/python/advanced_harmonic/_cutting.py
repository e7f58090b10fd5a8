"""Cutting objects that are larger than a bin, for `oversize="truncate"` and `"split"`."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Knife(Generic[T]):
    """How objects are cut into pieces of at most `largest`."""

    largest: int
    splits: bool
    key: Callable[[T], Any] | None
    cut: Callable[[T, int, int], T] | None

    def size(self, item: T) -> int:
        """Return the size, or 0 for one that the packer is to judge, and to refuse if it must."""
        try:
            return operator.index(self.key(item) if self.key else item)  # type: ignore[arg-type]
        except Exception:
            return 0

    def piece(self, item: T, size: int, start: int) -> T:
        stop = min(start + self.largest, size)
        if self.cut is not None:
            return self.cut(item, start, stop)
        piece: T = stop - start if self.key is None else _slice(item, size, start, stop)  # type: ignore[assignment]
        return piece


def _slice(item: Any, size: int, start: int, stop: int) -> Any:
    if _has_length(item, size) and not isinstance(item, Mapping):
        return item[start:stop]
    if isinstance(item, Mapping):
        long = {name for name, value in item.items() if _has_length(value, size)}
        # A text is no list of tokens, even if it happens to be as long as one.
        long = {name for name in long if not isinstance(item[name], str | bytes)} or long
        if long:
            return {k: value[start:stop] if k in long else value for k, value in item.items()}
    raise TypeError(
        f"a {type(item).__name__} of size {size} has nothing of that length to cut; pass cut="
    )


def _has_length(value: Any, size: int) -> bool:
    try:
        return len(value) == size
    except TypeError:
        return False


class Pieces(Iterator[T]):
    """The items of an iterator, with those that are too large cut."""

    def __init__(self, items: Iterator[T], knife: Knife[T]) -> None:
        self._items, self._knife = items, knife
        self._rest: tuple[T, int, int] | None = None

    def is_between_items(self) -> bool:
        return self._rest is None

    def __next__(self) -> T:
        knife = self._knife
        if self._rest is None:
            item = next(self._items)
            size, start = knife.size(item), 0
            if size <= knife.largest:
                return item
        else:
            item, size, start = self._rest
        try:
            piece = knife.piece(item, size, start)
        except StopIteration as error:
            raise RuntimeError("cut raised StopIteration") from error
        stop = start + knife.largest
        self._rest = (item, size, stop) if knife.splits and stop < size else None
        return piece
