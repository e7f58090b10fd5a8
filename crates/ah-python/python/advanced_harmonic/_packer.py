"""Packing one size at a time."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from . import _native
from ._numbers import Size
from ._options import Guarantee, Options, guarantee, make_settings, resolve

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Placement(NamedTuple):
    """An item's bin, and the bins that now take no further item of positive size."""

    bin: int | Any
    finished: list[int]


class Packer:
    """Gives each size its bin at once, by default with guarded Best Fit.

    >>> packer = Packer(10)
    >>> [packer.pack(size) for size in (6, 7, 3, 4)]
    [0, 1, 1, 0]

    A pickle or a copy goes on exactly as the original would.

    Args:
        capacity: The size of a bin.
        oversize: Whether an item that is larger than a bin is an error, gets the bin `None`, or
            counts as the largest size that fits.
        **options: `algorithm`, `guard`, `open_bins`, `max_items` and the others in `Options`.

    """

    def __init__(
        self,
        capacity: Size,
        *,
        oversize: Literal["error", "skip", "truncate"] = "error",
        **options: Unpack[Options],
    ) -> None:
        self._arguments = (capacity, resolve(options, has_length=False), oversize)
        self._start(None)

    def _start(self, state: str | None) -> None:
        self._packer = _native.Packer(
            make_settings(*self._arguments, ("error", "skip", "truncate")), state
        )

    def pack(self, size: Size) -> int | Any:
        """Place an item for good, and return its bin. Bins count from 0 in order of opening.

        After a `TypeError` or `ValueError` for a bad size, the packer is as it was.
        """
        return self._packer.pack(size)

    def place(self, size: Size) -> Placement:
        """Do as `pack`, and also tell which bins are finished and can be shipped."""
        return Placement(*self._packer.place(size))

    @property
    def bins(self) -> int:
        """How many bins have been used."""
        return self._packer.bins

    @property
    def items(self) -> int:
        """How many items have been packed or skipped."""
        return self._packer.items

    @property
    def diverted(self) -> int:
        """How many items the guard has taken from the heuristic. They may cost bins."""
        return self._packer.diverted

    @property
    def guarantee(self) -> Guarantee:
        """The worst case that holds for the options in use."""
        return guarantee(self._packer)

    def state_dict(self) -> dict[str, Any]:
        """Return the state, which JSON can hold. Its "packer" is a file for `ah pack --state`."""
        return {"packer": self._packer.state()}

    def load_state_dict(self, state: Mapping[str, Any]) -> None:
        """Go on from a state. One that is damaged, or for other options, is a `ValueError`."""
        self._start(packer_state(state))

    def __getstate__(self) -> dict[str, Any]:
        own = {name: value for name, value in vars(self).items() if name != "_packer"}
        return {"attributes": own, **self.state_dict()}

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        vars(self).update(state["attributes"])
        self.load_state_dict(state)

    def __repr__(self) -> str:
        return f"<Packer: {self.items} items in {self.bins} bins of {self._arguments[0]}>"


def packer_state(state: Mapping[str, Any]) -> str:
    """Return the text of the packer's own state."""
    text = state.get("packer") if isinstance(state, Mapping) else None
    if not isinstance(text, str):
        raise ValueError("this is not what state_dict returns")
    return text
