"""Handing a whole input to the native module."""

from __future__ import annotations

import array
from collections.abc import Callable, Mapping, Set
from fractions import Fraction
from typing import Any

from . import _native
from ._numbers import Size, as_text, numpy

# An array is copied in pieces of so many items, which stay in the cache.
_PIECE = 1 << 14


def read_sizes(values: Any) -> _native.Sizes:
    """Copy an iterable or an array of sizes."""
    if isinstance(values, str | bytes | bytearray | Mapping | Set):
        raise TypeError(f"sizes must be numbers in an order, not a {type(values).__name__}")
    sizes = _native.Sizes()
    if isinstance(values, array.array | memoryview) and _holds_float32(values):
        # Iterating would widen them, and so change their shortest decimal.
        sizes.extend_raw("f", values.tobytes())
    elif hasattr(values, "__array__"):
        _read_array(sizes, _as_array(values))
    else:
        sizes.extend(values)
    return sizes


def narrow_key(values: Any) -> Callable[[Any], Size] | None:
    """Return a key that reads sizes as `read_sizes` does, if iterating would widen their floats."""
    width = 8
    if isinstance(values, array.array | memoryview) and _holds_float32(values):
        width = 4
    elif hasattr(values, "__array__") and hasattr(values, "to_numpy"):
        kind = _as_array(values).dtype
        width = kind.itemsize if kind.kind == "f" else 8

    def key(size: Any) -> Any:
        if type(size) is not float:
            return size
        return Fraction(_native.shortest_float32(size)) if width == 4 else numpy().float16(size)

    return key if width < 8 else None


def _as_array(values: Any) -> Any:
    # Arrow gives NumPy another row's value for a null among codes, so they are decoded first.
    if hasattr(getattr(values, "type", None), "index_type"):
        values = values.cast(values.type.value_type)
    return numpy().asanyarray(values)


def _holds_float32(values: Any) -> bool:
    view = memoryview(values)
    return view.ndim == 1 and view.format in ("f", "@f")


def _read_array(sizes: _native.Sizes, values: Any) -> None:
    if values.ndim != 1:
        raise ValueError(f"sizes must have one axis, not the shape {values.shape}")
    if len(values) > 0 and values.dtype.kind not in "iufO":
        raise TypeError(f"sizes must be real numbers, not an array of {values.dtype}")
    for start in range(0, len(values), _PIECE):
        piece = values[start : start + _PIECE]
        if raw := _as_machine_numbers(piece):
            sizes.extend_raw(*raw)
        else:
            sizes.extend(piece)


def _as_machine_numbers(piece: Any) -> tuple[str, bytes] | None:
    """Return a type code and bytes, or `None` if the items must be read one by one."""
    np = numpy()
    if hasattr(piece, "mask") and piece.mask.any():
        return None
    piece = np.asarray(piece)
    kind, width = piece.dtype.kind, piece.dtype.itemsize
    if kind in "iu" and piece.min() >= 0:
        code = "Q"
    elif kind == "f" and width in (4, 8):
        code = "f" if width == 4 else "d"
    elif kind == "f" and width == 2 and np.isfinite(piece).all():
        # A decimal this short is also the shortest one of the float64 nearest to it.
        distinct, places = np.unique(piece, return_inverse=True)
        code, piece = "d", np.array([float(as_text(value)) for value in distinct])[places]
    else:
        return None
    return code, piece.astype(code, copy=False).tobytes()
