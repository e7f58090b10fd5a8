"""Exact online bin packing with proved guarantees.

>>> import advanced_harmonic as ah
>>> ah.pack([6, 7, 3, 4], 10).groups()
[[0, 3], [1, 2]]
>>> list(ah.batches(["bin", "packing", "is", "exact"], 10, key=len, open_bins=2))
[['bin', 'packing'], ['is', 'exact']]

`pack` takes a whole input, a `Packer` one size at a time, and `batches` a stream of your own
objects. All three take the keywords in `Options`. `verify` checks a proof.

For training there are also `BatchSampler`, `advanced_harmonic.datasets.pack_dataset` and
`advanced_harmonic.grain.PackedIterDataset`.
"""

from . import _native
from ._batches import Batches, batches
from ._certificates import Theorem, verify
from ._numbers import Size
from ._options import ALGORITHMS, Algorithm, Guarantee, Options
from ._pack import Packing, Proof, pack
from ._packer import Packer, Placement
from ._sampler import BatchSampler

__version__: str = _native.VERSION

__all__ = [
    "ALGORITHMS",
    "Algorithm",
    "BatchSampler",
    "Batches",
    "Guarantee",
    "Options",
    "Packer",
    "Packing",
    "Placement",
    "Proof",
    "Size",
    "Theorem",
    "batches",
    "pack",
    "verify",
]
