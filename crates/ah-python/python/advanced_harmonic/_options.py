"""The keyword options, and the guarantee that holds for them."""

from __future__ import annotations

import os
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, TypeAlias, TypedDict

from . import _native
from ._certificates import parameter_set, read_source
from ._numbers import Size

Algorithm: TypeAlias = Literal[
    "advanced-harmonic",
    "next-fit",
    "first-fit",
    "best-fit",
    "worst-fit",
    "harmonic",
    "refined-harmonic",
    "modified-harmonic",
    "sum-of-squares",
    "adaptive",
    "first-fit-decreasing",
    "best-fit-decreasing",
    "harmonic-plus-plus",
    "refined-first-fit",
    "almost-worst-fit",
    "next-fit-decreasing",
    "five-thirds",
]

ALGORITHMS: tuple[Algorithm, ...] = tuple(_native.algorithms())
"""The name of every algorithm that packs in one pass.

Those that end in "decreasing" are offline, and only for `pack`. So is the search "fewest".
"""


class Options(TypedDict, total=False):
    """The keywords of `pack`, `Packer` and `batches`. `None` is the same as leaving one out.

    Attributes:
        algorithm: One of `ALGORITHMS`, or in `pack` also "fewest"; by default "best-fit".
        guard: Put the algorithm under the guard, which gives it a proved ratio below 1.6. It is on
            by default if neither an algorithm nor a cap is given.
        open_bins: Keep at most so many bins open, and close the fullest to make way.
        max_items: Close a bin at so many items.
        gap: Room between neighbours in a bin, such as a separator token.
        round_up: Pad each size to a multiple of this.
        expect: Tell "adaptive" how many items of positive size will come, or "all" to count them.
        parameters: The parameters of Advanced Harmonic: a built-in name, a file or a certificate.
        fill: How full the guard wants the heuristic's bins on average; by default 9/10.
        slack: How many bins the guard allows beyond that; by default 64.
        classes: The k of "harmonic"; by default 12.

    """

    algorithm: Algorithm | Literal["fewest"] | None
    guard: bool | None
    open_bins: int | None
    max_items: int | None
    gap: Size | None
    round_up: Size | None
    expect: int | Literal["all"] | None
    parameters: str | os.PathLike[str] | None
    fill: Size | None
    slack: int | None
    classes: int | None


@dataclass(frozen=True)
class Guarantee:
    """The worst case for the options in use: bins ≤ `ratio` · OPT + `constant` on every input.

    `ratio` is `None` if none is known to hold. `constant` is also `None` for a ratio from the
    literature. `str` gives it in words.
    """

    ratio: Fraction | None
    constant: Fraction | None
    statement: str

    def __str__(self) -> str:
        return self.statement


def guarantee(job: _native.Settings | _native.Packer | _native.Grouper) -> Guarantee:
    """Return the guarantee for the options that a job has in use."""
    *parts, statement = job.guarantee()
    ratio, constant = (None if part is None else Fraction(part) for part in parts)
    return Guarantee(ratio, constant, statement)


def resolve(options: Mapping[str, Any], has_length: bool) -> dict[str, Any]:
    """Return the options that are given, with their file read."""
    for name in options:
        if name not in Options.__annotations__:
            known = ", ".join([*Options.__annotations__, "oversize"])
            raise TypeError(f"no option is called {name!r}; there are {known}")
    resolved = {name: value for name, value in options.items() if value is not None}
    if isinstance(expect := resolved.get("expect"), str):
        if expect != "all":
            raise ValueError(f'expect must be a number or "all", not {expect!r}')
        if not has_length:
            raise ValueError('expect="all" needs an input with a length; give the number instead')
    if "parameters" in resolved:
        source = resolved["parameters"] = read_source(resolved["parameters"])
        if cause := parameter_set(source).unchecked:
            message = f"the certificate {source.name} is not checked: {cause}"
            warnings.warn(message, RuntimeWarning, stacklevel=3)
    return resolved


def make_settings(
    capacity: Size, resolved: Mapping[str, Any], oversize: str, actions: tuple[str, ...]
) -> _native.Settings:
    """Check resolved options, and that `oversize` is one of the caller's actions."""
    if oversize not in actions:
        raise ValueError(f"oversize must be one of {actions}, not {oversize!r}")
    options = dict(resolved)
    if "parameters" in options:
        options["parameters"] = parameter_set(options["parameters"])
    return _native.Settings(capacity, oversize, options)
