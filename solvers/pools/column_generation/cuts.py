"""Rows that every plan obeys but fractional ones break. They tighten the lower bound.

Each counts the pools that hold at least `need` people of some set:
- need 1, a rounded capacity cut: no fewer than the set's size over its largest car, rounded up;
- need 2, a subset-row cut on three people (Jepsen, Petersen, Spoorendonk and Pisinger, 2008): at
  most one.
One more, with no set, counts the unserved.

Capacity cuts are separated greedily, by growing a set from each person. Subset-row cuts are found
by trying each person with every two who share a fractional pool with them. `shares` are the pools'
values in the linear program.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Ints
from solvers.jit.decorators import kernel
from solvers.pools.problem import NOBODY, PoolProblem
from solvers.pools.solution import is_unserved, pool_size

_LEAST_VIOLATION = 0.05
_LARGEST_SET = 120


@dataclass(frozen=True)
class Cut:
    people: tuple[int, ...]
    need: int
    lower: float = -math.inf
    upper: float = math.inf


class Membership(NamedTuple):
    """For person p, `groups[starts[p]:starts[p + 1]]` are the groups that hold them."""

    starts: Ints
    groups: Ints


def membership(people: Ints, groups: Ints, size: int) -> Membership:
    order = np.argsort(people, kind="stable")
    return Membership(np.searchsorted(people[order], np.arange(size + 1)), groups[order])


def cut_membership(cuts: list[Cut], size: int) -> Membership:
    people = np.array([person for cut in cuts for person in cut.people], np.int64)
    sizes = np.array([len(cut.people) for cut in cuts], np.int64)
    return membership(people, np.repeat(np.arange(len(cuts)), sizes), size)


@kernel
def _mark_counted(pools: Ints, held: Membership, needs: Ints, tally: Ints, counted: Flags) -> None:
    """Mark the cuts that each pool counts in. `tally` is all zeros, before and after."""
    for pool in range(len(pools)):
        members = pools[pool, : pool_size(pools[pool])]
        for person in members:
            for cut in held.groups[held.starts[person] : held.starts[person + 1]]:
                tally[cut] += 1
                if tally[cut] >= needs[cut]:
                    counted[pool, cut] = True
        for person in members:
            for cut in held.groups[held.starts[person] : held.starts[person + 1]]:
                tally[cut] = 0


def unserved_cut(fewest: int) -> Cut:
    return Cut(people=(), need=0, lower=fewest)


def counted_in(problem: PoolProblem, pools: Ints, cuts: list[Cut]) -> Flags:
    """Which pool counts in which cut."""
    needs = np.array([cut.need for cut in cuts], np.int64)
    counted = np.zeros((len(pools), len(cuts)), bool)
    _mark_counted(pools, cut_membership(cuts, problem.size), needs, np.zeros_like(needs), counted)
    counted[:, needs == 0] = is_unserved(problem, pools)[:, None]
    return counted


@kernel
def _grow_set(
    pools: Ints, shares: Floats, held: Membership, largest: Ints, chosen: Ints, fresh: Floats
) -> tuple[int, float]:
    """Grow a set from `chosen[0]`, always by whoever brings in the least of new pools.

    `fresh` is the share of new pools that each person would bring: ones at first, and infinity for
    those in the set. Returns the size at which the set is most violated, and by how much.
    """
    touched = 0.0  # the total share of the pools that hold someone of the set
    seats = 1
    best_size, best_violation = 0, 0.0
    for count in range(1, len(chosen)):
        person = chosen[count - 1]
        seats = max(seats, largest[person])
        for pool in held.groups[held.starts[person] : held.starts[person + 1]]:
            members = pools[pool, : pool_size(pools[pool])]
            is_new = True
            for member in members:
                if fresh[member] == np.inf:
                    is_new = False
            if is_new:
                touched += shares[pool]
                for member in members:
                    fresh[member] -= shares[pool]
        fresh[person] = np.inf
        cars = (count + seats - 1) // seats
        violation = cars - touched
        if violation > best_violation + 0.02:
            best_size, best_violation = count, violation
        chosen[count] = np.argmin(fresh)
        if fresh[chosen[count]] > 1 - 1e-6:
            break
    return best_size, best_violation


def _capacity_cuts(problem: PoolProblem, pools: Ints, shares: Floats) -> dict[Cut, float]:
    seated = pools != NOBODY
    held = membership(pools[seated], np.nonzero(seated)[0], problem.size)
    chosen = np.zeros(_LARGEST_SET, np.int64)
    found = {}
    for seed in np.unique(pools[seated]):
        chosen[0] = seed
        fresh = np.ones(problem.size)
        size, violation = _grow_set(pools, shares, held, problem.largest_pool, chosen, fresh)
        if violation > _LEAST_VIOLATION:
            people = np.sort(chosen[:size])
            cars = math.ceil(size / problem.largest_pool[people].max())
            found[Cut(tuple(people.tolist()), need=1, lower=cars)] = violation
    return found


def _subset_row_cuts(problem: PoolProblem, pools: Ints, shares: Floats) -> dict[Cut, float]:
    seated = pools != NOBODY
    found = {}
    holds = np.zeros((problem.size, len(pools)), bool)
    holds[pools[seated], np.nonzero(seated)[0]] = True
    for first in np.unique(pools[seated]):
        own = holds[first]
        others = first + 1 + np.flatnonzero(holds[first + 1 :, own].any(axis=1))
        near = holds[others]
        with_first = near[:, own] @ shares[own]
        # A pool with all three is in both terms of `with_first`, so here it is taken off once.
        together = (near * np.where(own, -shares, shares)) @ near.T
        violation = np.triu(with_first[:, None] + with_first + together - 1, k=1)
        for second, third in zip(*np.nonzero(violation > _LEAST_VIOLATION), strict=True):
            people = int(first), int(others[second]), int(others[third])
            found[Cut(people, need=2, upper=1)] = float(violation[second, third])
    return found


def violated_cuts(problem: PoolProblem, pools: Ints, shares: Floats) -> list[Cut]:
    """The most violated cuts of a fractional plan, spread over different people."""
    fractional = (shares > 1e-6) & (shares < 1 - 1e-6)
    cuts = []
    for find, max_uses in (_capacity_cuts, 3), (_subset_row_cuts, 1):
        found = find(problem, pools[fractional], shares[fractional])
        uses = np.zeros(problem.size)
        for cut in sorted(found, key=lambda cut: (-round(found[cut], 2), len(cut.people))):
            if uses[list(cut.people)].mean() < max_uses:
                uses[list(cut.people)] += 1
                cuts.append(cut)
    return cuts
