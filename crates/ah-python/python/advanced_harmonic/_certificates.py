"""Certificates and parameter sets, by built-in name or from a file."""

from __future__ import annotations

import functools
import os
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from . import _native


class Source(NamedTuple):
    """A built-in name, or a file's name and text. A pickle of it needs the file no more."""

    name: str
    text: str | None


@dataclass(frozen=True)
class Theorem:
    """What a certificate proves: bins ≤ `ratio` · OPT + `constant` on every input.

    With a `fill` it is about any heuristic under the guard, which adds its slack and 256 to the
    constant. `credits` has the guard's thresholds, each with its credit. `str` gives it in words.
    """

    ratio: Fraction
    constant: Fraction
    fill: Fraction | None
    credits: tuple[tuple[Fraction, Fraction], ...]
    scenarios: int
    statement: str

    def __str__(self) -> str:
        return self.statement


def verify(certificate: str | os.PathLike[str], *, work_limit: int | None = None) -> Theorem:
    """Check a certificate with the independent checker, and return what it proves.

    Args:
        certificate: A file, or a built-in name such as "paper", "record" or "guard".
        work_limit: The most work that the checker may do; by default 10**8 units.

    Raises:
        ValueError: The file is no certificate, or the checker refuses it.
        OSError: The file cannot be read.

    """
    proved = _native.verify(*read_source(certificate), work_limit)
    return Theorem(
        ratio=Fraction(proved["ratio"]),
        constant=Fraction(proved["constant"]),
        fill=None if proved["fill"] is None else Fraction(proved["fill"]),
        credits=tuple((Fraction(above), Fraction(extra)) for above, extra in proved["credits"]),
        scenarios=proved["scenarios"],
        statement=proved["statement"],
    )


def read_source(source: str | os.PathLike[str] | Source) -> Source:
    """Read a file, unless the source is a `str` and a built-in name."""
    if isinstance(source, Source):
        return source
    return Source(*_native.read_source(os.fsdecode(source), isinstance(source, str)))


@functools.lru_cache(maxsize=4)
def parameter_set(source: Source) -> _native.ParameterSet:
    """Load a set. The same certificate is checked only once."""
    return _native.ParameterSet(*source)
