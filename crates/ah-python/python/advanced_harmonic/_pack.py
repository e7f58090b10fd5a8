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


class Array(Protocol):
    """What NumPy can read."""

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
        diverted: How many items the guard took from the heuristic in this packing.
        largest_piece: With "truncate" or "split", the whole size that items were cut to.

    """

    proof: Proof | None = None
    diverted: int = 0
    largest_piece: int | None = None

    def __init__(self, packing: _native.Packing, guarantee: Guarantee) -> None:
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
        """The bin of each item or of its first piece, and `None` for one that was skipped."""
        return self._packing.assignment()

    @property
    def skipped(self) -> list[int]:
        """The places in the input of the items that `oversize="skip"` left out."""
        return self._packing.skipped

    def groups(self) -> list[list[int]]:
        """Return, for each bin, the places in the input of its items, or of their pieces."""
        return self._packing.groups()

    def flat_groups(self) -> tuple[memoryview, memoryview]:
        """Return `groups` as two buffers of 64-bit integers, which is many times faster.

        Bin b has `indexes[offsets[b] : offsets[b + 1]]`. NumPy and Arrow take both without a copy.

        >>> indexes, offsets = pack([6, 7, 3, 4], 10).flat_groups()
        >>> indexes.tolist(), offsets.tolist()
        ([0, 3, 1, 2], [0, 2, 4])
        """
        indexes, offsets = self._packing.flat(None)
        return memoryview(indexes).cast("q"), memoryview(offsets).cast("q")

    def flat_starts(self) -> memoryview:
        """Return where each entry of `flat_groups` begins in its item: at 0, unless it is split."""
        return memoryview(self._packing.flat(self.largest_piece or 0)[0]).cast("q")

    def __repr__(self) -> str:
        return f"<Packing: {self.bins} bins, lower bound {self.lower_bound}>"


def pack(
    sizes: Iterable[Size] | Array,
    capacity: Size,
    *,
    oversize: Literal["error", "skip", "truncate", "split"] = "error",
    time: float | None = None,
    **options: Unpack[Options],
) -> Packing:
    """Pack sizes into bins, by default with guarded Best Fit.

    If the guard diverts any item and the heuristic alone takes fewer bins, that is the packing.

    >>> pack([0.1, 0.5, 0.2], 0.3, oversize="skip").assignment
    [0, None, 0]
    >>> best = pack([5, 4, 4, 3, 2, 2], 10, algorithm="fewest")
    >>> best.bins, best.optimal
    (2, True)

    Args:
        sizes: Ints, floats, `Fraction`s or `Decimal`s, or an array with one axis. A float counts
            as its shortest decimal, so 0.1 and 0.2 fill a bin of 0.3.
        capacity: The size of a bin.
        oversize: Whether an item that is larger than a bin is an error, is left out, counts as
            the largest size that fits, or is split into pieces of that size and a rest.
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
    settings = make_settings(capacity, resolved, oversize, ("error", "skip", "truncate", "split"))
    is_whole = hasattr(capacity, "__index__") and oversize == "truncate"
    largest = settings.largest() if is_whole or oversize == "split" else None
    packing, stated, diverted = _native.pack(settings, read_sizes(sizes))
    result = Packing(packing, guarantee(settings))
    result.diverted, result.largest_piece = diverted, largest
    if stated is not None:
        room, heaviest, weights = stated
        exact = tuple((Fraction(size), count, weight) for size, count, weight in weights)
        result.proof = Proof(Fraction(room), heaviest, exact)
    return result
