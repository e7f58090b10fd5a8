"""Packing a whole input."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, Protocol

from . import _native
from ._numbers import Size
from ._options import Guarantee, Options, guarantee, make_settings, resolve
from ._sizes import read_sizes

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _Array(Protocol):
    def __array__(self) -> Any: ...


@dataclass(frozen=True)
class Proof:
    """Why no packing has fewer bins than the items' total weight over `heaviest_bin`, rounded up.

    Attributes:
        capacity: The size of a bin. Like the sizes below, it includes `gap` and `round_up`.
        heaviest_bin: No bin weighs more, if it keeps to the capacity, the counts and `max_items`.
        weights: For each size, from the largest down: the size, its count, and the weight of one.

    """

    capacity: Fraction
    heaviest_bin: int
    weights: tuple[tuple[Fraction, int, int], ...]


class Packing:
    """What `pack` returns. It can be pickled.

    Attributes:
        bins: How many bins were used. They are numbered from 0 in order of opening.
        lower_bound: No packing of these items has fewer bins.
        guarantee: The worst case that holds for the options in use.
        proof: For "fewest", the weights behind `lower_bound`.

    """

    proof: Proof | None = None

    def __init__(
        self, packing: _native.Packing, guarantee: Guarantee, proof: Proof | None = None
    ) -> None:
        self.proof = proof
        self._packing = packing
        self.bins: int = packing.bins
        self.lower_bound: int = packing.lower_bound
        self.guarantee: Guarantee = guarantee

    @property
    def optimal(self) -> bool:
        """Whether `bins` meets `lower_bound`. If not, the packing may still be the best."""
        return self.bins == self.lower_bound

    @cached_property
    def assignment(self) -> list[int | Any]:
        """The bin of each item, in the input's order, and `None` for one that was skipped."""
        return self._packing.assignment()

    @property
    def skipped(self) -> list[int]:
        """The places in the input of the items that `oversize="skip"` left out."""
        return self._packing.skipped

    def groups(self) -> list[list[int]]:
        """Return, for each bin, the places in the input of its items."""
        return self._packing.groups()

    def __repr__(self) -> str:
        return f"<Packing: {self.bins} bins, lower bound {self.lower_bound}>"


def pack(
    sizes: Iterable[Size] | _Array,
    capacity: Size,
    *,
    oversize: Literal["error", "skip"] = "error",
    time: float | None = None,
    **options: Unpack[Options],
) -> Packing:
    """Pack sizes into bins, by default with guarded Best Fit.

    >>> pack([0.1, 0.5, 0.2], 0.3, oversize="skip").assignment
    [0, None, 0]
    >>> best = pack([5, 4, 4, 3, 2, 2], 10, algorithm="fewest")
    >>> best.bins, best.optimal
    (2, True)

    Args:
        sizes: Ints, floats, `Fraction`s or `Decimal`s, or an array with one axis. A float counts
            as its shortest decimal, so 0.1 and 0.2 fill a bin of 0.3.
        capacity: The size of a bin.
        oversize: Whether an item that is larger than a bin is an error or is left out.
        time: How many seconds "fewest" may search. By default it does a fixed amount of work, a
            few seconds at most, and so always gives the same answer.
        **options: `algorithm`, `guard`, `open_bins`, `max_items` and the others in `Options`.

    Raises:
        TypeError: A size is no number. The message names the item.
        ValueError: A size is negative, oversize, masked or not finite, or an option is wrong.

    """
    # Wrong options are refused before an iterator is used up.
    resolved = resolve(options, has_length=True)
    if time is not None:
        resolved["time"] = time
    settings = make_settings(capacity, resolved, oversize, ("error", "skip"))
    packing, stated = _native.pack(settings, read_sizes(sizes))
    if stated is None:
        return Packing(packing, guarantee(settings))
    room, heaviest, weights = stated
    exact = tuple((Fraction(size), count, weight) for size, count, weight in weights)
    return Packing(packing, guarantee(settings), Proof(Fraction(room), heaviest, exact))
