"""Packing a data set of Hugging Face, or an Arrow table. It needs `pyarrow` and NumPy."""

from __future__ import annotations

import contextlib
import hashlib
import operator
import os
import tempfile
import uuid
import warnings
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pyarrow as pa

from . import _native
from ._arrow import Recipe, Rows
from ._options import Options
from ._pack import pack

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["pack_dataset"]

# Rows are gathered from blocks of about so many bytes. Many small ones would be slow to search.
_BLOCK_BYTES = 1 << 27


def pack_dataset(
    dataset: Any,
    seq_length: int,
    *,
    oversize: Literal["error", "skip", "truncate", "split"] | None = None,
    position_ids: bool = False,
    batch_size: int = 10_000,
    cache_file_name: str | os.PathLike[str] | None = None,
    **options: Unpack[Options],
) -> Any:
    """Pack the rows into rows of at most `seq_length` tokens, and return the same kind of data set.

    The list columns are joined, and `seq_lengths` has the length of each document in a pack. Any
    other column becomes a list with a value for each document. Rows without tokens are left out.

    Args:
        dataset: A `Dataset` or an Arrow table, which is packed as a whole, an `IterableDataset`,
            or a dict of these.
        seq_length: The most tokens in a pack.
        oversize: What becomes of a longer row. By default it is truncated, with a warning.
        position_ids: Add a column that counts the tokens of each document from 0.
        batch_size: So many rows of an `IterableDataset` are packed together.
        cache_file_name: Where the packs of a `Dataset` are written. By default those of a data
            set on disk go beside its files, and the others stay in memory.
        **options: `max_items` and the others in `Options`. The algorithm is
            "best-fit-decreasing" by default. `gap` and `round_up` leave room, and add no tokens.

    """
    if not 0 < operator.index(seq_length) < 2**30:
        raise ValueError(f"seq_length must be from 1 to 2**30 - 1, not {seq_length}")
    options["algorithm"] = options.get("algorithm") or "best-fit-decreasing"
    recipe = Recipe(seq_length, oversize or "truncate", position_ids, options)
    # Wrong options are refused now, and not when a stream is read.
    pack((), seq_length, oversize=recipe.oversize, **options)
    return _Packer(recipe, oversize is None, batch_size, cache_file_name).any(dataset)


class _Packer:
    def __init__(self, recipe: Recipe, warns: bool, batch_size: int, file: Any) -> None:
        self._recipe, self._warns, self._batch_size, self._file = recipe, warns, batch_size, file

    def any(self, dataset: Any) -> Any:
        if isinstance(dataset, pa.Table | pa.RecordBatch):
            return self.table(pa.table(dataset))
        import datasets

        if isinstance(dataset, datasets.Dataset):
            return self._formatted(self._whole(dataset), dataset.format)
        if isinstance(dataset, datasets.IterableDataset):
            return self._stream(dataset)
        if isinstance(dataset, datasets.DatasetDict | datasets.IterableDatasetDict):
            if self._file is not None:
                raise ValueError("cache_file_name is for one Dataset; pack each split by itself")
            return type(dataset)({name: self.any(part) for name, part in dataset.items()})
        kind = type(dataset).__name__
        raise TypeError(f"a Dataset, an IterableDataset or an Arrow table is needed, not {kind}")

    def table(self, table: Any) -> Any:
        schema = self._recipe.schema(table.schema)
        rows = Rows(list(_blocks(table.to_batches())), table.schema)
        return pa.Table.from_batches(self._packs(rows), schema)

    def _packs(self, rows: Rows) -> Iterator[Any]:
        beyond = np.maximum(rows.lengths - self._recipe.seq_length, 0)
        if self._warns and beyond.any():
            self._warns = False
            warnings.warn(
                f"{np.count_nonzero(beyond)} of {len(beyond)} rows are truncated, which drops "
                f'{beyond.sum()} tokens; pass oversize="split" to keep them, or "truncate"',
                RuntimeWarning,
                stacklevel=2,
            )
        return rows.packs(self._recipe)

    def _whole(self, dataset: Any) -> Any:
        import datasets

        source = dataset.data.table
        schema = self._recipe.schema(source.schema)
        # Without a fingerprint, `datasets` would hash all the packs to make one.
        cause = (dataset._fingerprint, self._recipe, _native.VERSION)
        fingerprint = hashlib.sha256(repr(cause).encode()).hexdigest()[:16]
        made = partial(datasets.Dataset, split=dataset.split, fingerprint=fingerprint)
        batches, order = _selected(source.to_batches(), dataset._indices)
        if self._file is None and not dataset.cache_files:
            rows = Rows(list(_blocks(batches)), source.schema, order)
            return made(pa.Table.from_batches(self._packs(rows), schema))
        if self._file is not None:
            path = Path(self._file)
        elif datasets.is_caching_enabled():
            path = Path(dataset.cache_files[0]["filename"]).with_name(f"cache-{fingerprint}.arrow")
        else:
            folder = datasets.fingerprint.get_temporary_cache_files_directory()
            path = Path(folder, f"cache-{uuid.uuid4().hex}.arrow")
        if any(path.resolve() == Path(own["filename"]).resolve() for own in dataset.cache_files):
            raise ValueError(f"the packs would overwrite the data set's own file, {path}")
        if self._file is not None or not path.exists():
            with tempfile.TemporaryDirectory(dir=path.parent, prefix=".packing-") as scratch:
                blocks = _blocks(batches)
                if source.nbytes > 2 * _BLOCK_BYTES:
                    blocks = _on_disk(blocks, source.schema, Path(scratch, "rows"))
                rows = Rows(list(blocks), source.schema, order)
                _write(self._packs(rows), schema, Path(scratch, "packs")).replace(path)
        return made(datasets.table.MemoryMappedTable.from_file(str(path)))

    def _stream(self, dataset: Any) -> Any:
        import datasets

        each = {"batched": True, "batch_size": self._batch_size}
        if dataset.features is None:
            # Row by row `datasets` would guess other Arrow types, such as null for an empty list.
            packed = dataset.with_format(None).map(self._columns, **each)
        else:
            schema = self._recipe.schema(dataset.features.arrow_schema)
            features = datasets.Features.from_arrow_schema(schema)
            packed = dataset.with_format("arrow").map(self.table, features=features, **each)
        return packed.with_format(getattr(dataset._formatting, "format_type", None))

    def _columns(self, columns: Mapping[str, list[Any]]) -> Any:
        return self.table(pa.table(dict(columns))).to_pydict()

    def _formatted(self, packed: Any, form: Mapping[str, Any]) -> Any:
        if form["type"] is not None:
            columns = [*form["columns"], *self._recipe.added]
            packed.set_format(
                form["type"], columns, form["output_all_columns"], **form["format_kwargs"]
            )
        return packed


def _selected(batches: list[Any], indices: Any) -> tuple[Iterable[Any], Any]:
    """Return the rows that a `select`, `filter` or `shuffle` has kept, and their order."""
    if indices is None:
        return batches, None
    kept, order = np.unique(indices.column(0).to_numpy().astype(np.int64), return_inverse=True)
    firsts = np.cumsum([0, *map(len, batches)])
    if len(kept) == firsts[-1]:
        return batches, order
    shares = np.split(kept, np.searchsorted(kept, firsts[1:-1]))
    parts = zip(batches, shares, firsts, strict=False)
    return (batch.take(share - first) for batch, share, first in parts), order


def _blocks(batches: Iterable[Any]) -> Iterator[Any]:
    """Join small record batches."""
    pile: list[Any] = []
    size = 0
    for batch in batches:
        if pile and size + batch.nbytes > _BLOCK_BYTES:
            yield from pa.Table.from_batches(pile).combine_chunks().to_batches()
            pile, size = [], 0
        pile.append(batch)
        size += batch.nbytes
    if pile:
        yield from pa.Table.from_batches(pile).combine_chunks().to_batches()


def _write(batches: Iterable[Any], schema: Any, path: Path) -> Path:
    with pa.OSFile(str(path), "wb") as file, pa.ipc.new_stream(file, schema) as writer:
        for batch in batches:
            writer.write_batch(batch)
    return path


def _on_disk(batches: Iterable[Any], schema: Any, path: Path) -> Iterator[Any]:
    """Write the batches to a file, and yield them as they are mapped from there."""
    with contextlib.closing(pa.memory_map(str(_write(batches, schema, path)))) as file:
        yield from pa.ipc.open_stream(file)
