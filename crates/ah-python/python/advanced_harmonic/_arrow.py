"""Packing the rows of Arrow tables, by whole buffers."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ._options import Options
from ._pack import pack

# About so many tokens are gathered at a time, which bounds the memory.
WINDOW = 1 << 23


def is_list(kind: Any) -> bool:
    types = pa.types
    return bool(types.is_list(kind) or types.is_large_list(kind) or types.is_fixed_size_list(kind))


@dataclass(frozen=True)
class Recipe:
    """The arguments of `pack_dataset`."""

    seq_length: int
    oversize: Any
    position_ids: bool
    options: Options

    @property
    def added(self) -> list[str]:
        """The columns that packs have and rows do not."""
        return ["seq_lengths", *(["position_ids"] if self.position_ids else [])]

    def schema(self, source: Any) -> Any:
        """Return the schema of the packs, for rows of this schema."""
        if not any(is_list(field.type) for field in source):
            raise ValueError(f"no column holds lists of tokens; there are {source.names}")
        if taken := set(self.added) & set(source.names):
            raise ValueError(f"the rows have a column {taken.pop()!r} already; remove it first")

        def joined(kind: Any) -> Any:
            make = pa.large_list if pa.types.is_large_list(kind) else pa.list_
            return make(kind.value_type if is_list(kind) else kind)

        own = [(field.name, joined(field.type)) for field in source]
        return pa.schema(own + [(name, pa.list_(pa.int32())) for name in self.added])


class Rows:
    """Record batches, in memory or mapped from a file. The input's row i is their `order[i]`."""

    def __init__(self, batches: list[Any], schema: Any, order: Any = None) -> None:
        self._batches, self._schema = batches, schema
        self._firsts = np.cumsum([0, *map(len, batches)])
        self._order = np.arange(self._firsts[-1]) if order is None else order
        (first, self.lengths), *others = (
            (field.name, self._lengths(field.name)) for field in schema if is_list(field.type)
        )
        for name, lengths in others:
            for row in np.flatnonzero(lengths != self.lengths)[:1]:
                raise ValueError(
                    f"row {row}: {name!r} has {lengths[row]} values, but {first!r} has "
                    f"{self.lengths[row]}; remove the list columns that are not one value a token"
                )

    def _lengths(self, name: str) -> Any:
        parts = [pc.list_value_length(batch[name]).fill_null(-1) for batch in self._batches]
        lengths = np.concatenate([np.zeros(0, np.int64), *parts])[self._order]
        for row in np.flatnonzero(lengths < 0)[:1]:
            raise ValueError(f"row {row}: {name!r} is null")
        return lengths

    def packs(self, recipe: Recipe) -> Iterator[Any]:
        """Yield the packs as record batches, in the order of their longest rows."""
        schema = recipe.schema(self._schema)
        for rows, starts, lengths, counts in self._windows(recipe):
            ends = np.cumsum(lengths)
            by_piece = np.concatenate([[0], np.cumsum(counts)])
            by_token = np.concatenate([[0], ends])[by_piece]
            columns = [
                (by_token if is_list(field.type) else by_piece, values)
                for field, values in zip(
                    self._schema, self._gather(rows, starts, lengths), strict=True
                )
            ]
            columns.append((by_piece, pa.array(lengths, pa.int32())))
            if recipe.position_ids:
                firsts = np.repeat((ends - lengths).astype(np.int32), lengths)
                columns.append((by_token, pa.array(np.arange(ends[-1], dtype=np.int32) - firsts)))
            lists = [
                _lists(field.type, *column) for field, column in zip(schema, columns, strict=True)
            ]
            yield pa.RecordBatch.from_arrays(lists, schema=schema)

    def _windows(self, recipe: Recipe) -> Iterator[tuple[Any, Any, Any, Any]]:
        """Yield for some packs each piece's row, start and length, and each pack's pieces."""
        kept = np.flatnonzero(self.lengths)
        if recipe.oversize == "error":
            # Among all rows, an error names the right one.
            pack(
                self.lengths,
                recipe.seq_length,
                algorithm="next-fit",
                round_up=recipe.options.get("round_up"),
            )
        packing = pack(
            self.lengths[kept], recipe.seq_length, oversize=recipe.oversize, **recipe.options
        )
        if packing.bins == 0:
            return
        indexes, offsets = map(np.asarray, packing.flat_groups())
        rows, starts, counts = kept[indexes], np.asarray(packing.flat_starts()), np.diff(offsets)
        lengths = np.minimum(
            self.lengths[rows] - starts, packing.largest_piece or recipe.seq_length
        )
        is_longest = lengths == np.repeat(np.maximum.reduceat(lengths, offsets[:-1]), counts)
        leaders = np.minimum.reduceat(np.where(is_longest, rows, len(self.lengths)), offsets[:-1])
        order, step = np.argsort(leaders, kind="stable"), max(1, WINDOW // recipe.seq_length)
        for first in range(0, len(order), step):
            bins = order[first : first + step]
            some = counts[bins]
            pieces = np.repeat(offsets[bins] - (np.cumsum(some) - some), some) + np.arange(
                some.sum()
            )
            yield self._order[rows[pieces]], starts[pieces], lengths[pieces], some

    def _gather(self, rows: Any, starts: Any, lengths: Any) -> Iterator[Any]:
        """Yield for each column the tokens of these pieces in one array, or else their values."""
        owners = np.searchsorted(self._firsts, rows, side="right") - 1
        by_owner = np.argsort(owners, kind="stable")
        shares = np.split(by_owner, np.flatnonzero(np.diff(owners[by_owner])) + 1)
        back = np.argsort(by_owner)
        for at, field in enumerate(self._schema):
            parts = []
            for share in shares:
                owner = owners[share[0]]
                column, own = self._batches[owner].column(at), rows[share] - self._firsts[owner]
                if is_list(field.type):
                    begins = _begins(column, own) + starts[share]
                    parts.append(_spans(column.values, begins, lengths[share]))
                else:
                    parts.append(column.take(own))
            if len(parts) == 1:
                yield parts[0]
            elif is_list(field.type):
                begins = np.cumsum(lengths[by_owner]) - lengths[by_owner]
                yield _spans(pa.concat_arrays(parts), begins[back], lengths)
            else:
                yield pa.concat_arrays(parts).take(back)


def _begins(column: Any, rows: Any) -> Any:
    """Return where these lists begin in the column's values."""
    if pa.types.is_fixed_size_list(column.type):
        return (rows + column.offset) * column.type.list_size
    return column.offsets.to_numpy()[rows].astype(np.int64)


def _spans(values: Any, begins: Any, lengths: Any) -> Any:
    return pa.LargeListViewArray.from_arrays(begins, lengths, values).flatten()


def _lists(kind: Any, offsets: Any, values: Any) -> Any:
    if pa.types.is_large_list(kind):
        return pa.LargeListArray.from_arrays(offsets, values, type=kind)
    return pa.ListArray.from_arrays(pa.array(offsets, pa.int32()), values, type=kind)
