"""Looking for neighbours in a long list, without trying every pair.

The list is in an order in which those close together are mostly near on the map too. Everyone
close by in the list is tried, and of the rest only a sample, which differs from one to the next.
"""

import numpy as np

from solvers.arrays import Ints
from solvers.jit.decorators import inline_kernel

MAX_FOR_EVERY_PAIR = 5000
_CLOSE_BY = 500  # on either side
_SAMPLED = 1000


def list_by(*keys: Ints) -> tuple[Ints, int]:
    """The list in order of these keys, and the stride of its sample. A short one is left alone."""
    count = len(keys[0])
    if count <= MAX_FOR_EVERY_PAIR:
        return np.arange(count), 1
    return np.lexsort(keys[::-1]), 1 + count // _SAMPLED


@inline_kernel
def next_to_try(at: int, own: int, stride: int) -> int:
    """Positions in the list. The first to try is `own % stride`."""
    return at + 1 if own - _CLOSE_BY <= at < own + _CLOSE_BY else at + stride
