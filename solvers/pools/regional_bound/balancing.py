"""Duals for the pools known so far, without a linear program, which would take too long.

Each pool gets a share of exp(-reduced cost / softness), and each dual in turn is moved until that
person's shares add up to one, as in Sinkhorn's scaling of a matrix. With less softness the duals
are nearer to the linear program's, but take longer to settle. Nothing here has to be exact, since
any duals give a bound.
"""

import math
from collections.abc import Iterator

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.jit.decorators import kernel
from solvers.pools.column_generation.cuts import Membership, membership
from solvers.pools.problem import NOBODY

_SWEEPS_PER_SLICE = 20
_OVERSHOOT = 1.5  # going too far settles sooner
_LONGEST_STEP = 10.0  # in units of softness. With the next, it keeps a slice's shares finite
_EXPONENTS = -300.0, 100.0


@kernel
def _sweep(
    held: Membership, needs: Floats, limits: Floats, softness: float, shares: Floats, duals: Floats
) -> None:
    for _ in range(_SWEEPS_PER_SLICE):
        for person in range(len(duals)):
            pools = held.groups[held.starts[person] : held.starts[person + 1]]
            total = slope = 1e-300
            previous, calls = NOBODY, 0
            for pool in pools:
                # A chain may call at one home several times, and then its share moves faster.
                previous, calls = pool, calls + 1 if pool == previous else 1
                total += shares[np.uint64(pool)]
                slope += shares[np.uint64(pool)] * (2 * calls - 1)
            step = _OVERSHOOT * math.log(needs[person] / total) * (total / slope)
            room = (limits[person] - duals[person]) / softness
            step = max(-_LONGEST_STEP, min(step, room, _LONGEST_STEP))
            duals[person] += step * softness
            factor = math.exp(step)
            for pool in pools:
                shares[np.uint64(pool)] *= factor


def reduced_costs(pools: Ints, costs: Floats, duals: Floats) -> Floats:
    return np.asarray(costs - np.append(duals, 0.0)[pools].sum(axis=1))


def balance(
    pools: Ints, costs: Floats, needs: Floats, limits: Floats, softnesses: Floats, duals: Floats
) -> Iterator[None]:
    """Move `duals`, within `limits`, until each person's shares add up to their need."""
    seated = pools != NOBODY
    held = membership(pools[seated], np.nonzero(seated)[0], len(duals))
    for softness in softnesses:
        shares = np.exp((-reduced_costs(pools, costs, duals) / softness).clip(*_EXPONENTS))
        _sweep(held, needs, limits, softness, shares, duals)
        yield
