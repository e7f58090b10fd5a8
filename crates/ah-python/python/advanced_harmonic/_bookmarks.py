"""Earlier states of a source, from which the objects that wait can be read again."""

from __future__ import annotations

import copy
from collections.abc import Callable
from typing import Any

# A source is asked for its state once in about so many items.
_STRIDE = 256


class Bookmarks:
    """Positions in a source, each with the source's own state there."""

    def __init__(self, *first: tuple[int, Any]) -> None:
        self._marks = list(first)
        self._most = 4

    def is_due(self, position: int) -> bool:
        return not self._marks or position >= self._marks[-1][0] + _STRIDE

    def add(self, position: int, state: Any, oldest: Callable[[], int]) -> None:
        """Add one, and now and then forget those that the oldest waiting object has no need of."""
        self._marks.append((position, state))
        if len(self._marks) > self._most:
            del self._marks[: self._last_up_to(oldest())]
            self._most = 2 * len(self._marks) + 2

    def before(self, oldest: int) -> tuple[int, Any]:
        """Return the last one from which this place is still to come."""
        return copy.deepcopy(self._marks[self._last_up_to(oldest)])

    def reach_back_to(self, oldest: int) -> bool:
        return bool(self._marks) and self._marks[0][0] <= oldest

    def _last_up_to(self, place: int) -> int:
        return max(0, sum(mark[0] <= place for mark in self._marks) - 1)
