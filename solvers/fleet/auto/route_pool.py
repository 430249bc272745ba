"""Remembers the routes of good plans, for set partitioning to recombine.

Each worker has a hash table with linear probing, whose entries point into one array of nodes. A
key of 0 marks a free entry. Nothing is evicted: a route that finds no room is forgotten.

A route's key is the sum of random numbers for its kind of vehicle and its nodes (Zobrist hashing),
so all orders of the same stops share an entry, which holds the cheapest. A fragment's key depends
on the order, as its times do, and on the pick-up that it leads onto.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Ints, Record, Records, Words, record_type
from solvers.fleet.problem import NOBODY, FleetProblem
from solvers.fleet.state import SearchState
from solvers.jit.decorators import inline_kernel, inner_kernel

ENTRY = record_type(
    key=np.uint64,
    cost=np.float64,
    plan_cost=np.float64,  # the objective of the best plan that it was part of
    kind=np.int64,  # of vehicle
    onto=np.int64,  # the pick-up that follows a fragment, or NOBODY for the depot
    first=np.int64,  # where its nodes start in the pool's array
    size=np.int64,
)
_PROBES = 8
_NODES_PER_ENTRY = 12
_ORDER_FACTOR = np.uint64(31)
_WEAK_BITS = np.uint64(8)  # the low bits of a key, which multiplying mixes least


class RoutePool(NamedTuple):
    """A hash table of routes or fragments. `filled[0]` is how much of `nodes` is in use.

    With `by_fragment`, routes are cut wherever the vehicle is empty, as their fragments recombine
    in far more ways than they do. The leg from the depot is then a fragment with no stops.
    """

    entries: Records
    nodes: Ints
    filled: Ints
    node_keys: Words
    by_fragment: bool


def _has_fragments(problem: FleetProblem) -> bool:
    """They can be chained freely only if all the vehicles are alike.

    Without limits on rides a vehicle is seldom empty, and with a ride that takes no place it would
    seem empty when it is not.
    """
    loads = problem.requests["seats"] + problem.requests["wheelchairs"]
    is_alike = not problem.kinds.any()
    return problem.paired and is_alike and not problem.windows_alone and bool(loads.all())


def new_pool(problem: FleetProblem, bits: int) -> RoutePool:
    """An empty pool with `2**bits` entries."""
    return RoutePool(
        entries=np.zeros(2**bits, ENTRY),
        nodes=np.empty(_NODES_PER_ENTRY * 2**bits, np.int64),
        filled=np.zeros(1, np.int64),
        node_keys=np.random.default_rng(0).integers(1, 2**63, len(problem.nodes), np.uint64),
        by_fragment=_has_fragments(problem),
    )


@inline_kernel
def _probed(pool: RoutePool, key: np.uint64, probe: int) -> int:
    """The entry to try for a key. The table's size is a power of two, so the mask wraps round."""
    return int((np.int64(key >> _WEAK_BITS) + probe) & (len(pool.entries) - 1))


@inline_kernel
def _store(
    pool: RoutePool,
    stops: Records,
    key: np.uint64,
    vehicle: Record,
    onto: int,
    cost: float,
    plan_cost: float,
) -> None:
    """Adds a route or fragment, or lowers the costs of its entry."""
    for probe in range(_PROBES):
        entry = pool.entries[_probed(pool, key, probe)]
        if entry["key"] == 0:
            if pool.filled[0] + len(stops) > len(pool.nodes):
                return
            entry["key"] = key
            entry["kind"] = vehicle["kind"]
            entry["size"] = len(stops)
            entry["onto"] = onto
            entry["first"] = pool.filled[0]
            entry["cost"] = np.inf
            entry["plan_cost"] = np.inf
            pool.filled[0] += len(stops)
        if entry["key"] == key and entry["size"] == len(stops):
            entry["plan_cost"] = min(entry["plan_cost"], plan_cost)
            if cost < entry["cost"]:
                entry["cost"] = cost
                for at in range(len(stops)):
                    pool.nodes[entry["first"] + at] = stops[at]["node"]
            return


@inner_kernel
def remember(pool: RoutePool, state: SearchState, route: int, plan_cost: float) -> None:
    """Stores a route, whole or as fragments."""
    vehicle, slots = state.routes[route], state.slots[route]
    last, waived = vehicle["size"] - 1, state.status[0]["waived"]
    key = pool.node_keys[state.slots[vehicle["kind"], 0]["node"]]
    if not pool.by_fragment:
        for at in range(1, last):
            key += pool.node_keys[slots[at]["node"]]
        _store(pool, slots[1:last], key, vehicle, NOBODY, vehicle["cost"] + waived, plan_cost)
        return
    first = 1
    cost = vehicle["fixed_cost"] + waived
    for at in range(last):
        cost += slots[at]["km"] * vehicle["km_cost"]
        onto = slots[at + 1]["node"] if at + 1 < last else NOBODY
        key = key * _ORDER_FACTOR + pool.node_keys[onto]
        if state.cargo[route, at]["seats"] + state.cargo[route, at]["wheelchairs"] == 0:
            _store(pool, slots[first : at + 1], key, vehicle, onto, cost, plan_cost)
            first = at + 1
            cost = 0.0
            key = pool.node_keys[onto]


class Piece(NamedTuple):
    """A route or a fragment, as a column for set partitioning. The fields are as in ENTRY."""

    kind: int
    cost: float
    onto: int
    nodes: Ints


def pieces_in(pools: list[RoutePool], limit: int) -> list[Piece]:
    """Up to `limit` distinct pieces, each at its cheapest, from the best plans first."""
    found = [pool.entries[pool.entries["key"] > 0] for pool in pools]
    entries = np.concatenate(found)
    owners = np.repeat(np.arange(len(pools)), [len(each) for each in found])
    order = np.lexsort((entries["cost"], entries["key"]))
    firsts = np.unique(entries["key"][order], return_index=True)[1]
    if not len(firsts):
        return []
    plan_costs = np.minimum.reduceat(entries["plan_cost"][order], firsts)
    chosen = order[firsts[np.argsort(plan_costs)[:limit]]]
    fields = entries[["cost", "kind", "onto", "first", "size"]][chosen].tolist()
    return [
        Piece(
            kind=kind, cost=cost, onto=onto, nodes=pools[owner].nodes[first : first + size].copy()
        )
        for (cost, kind, onto, first, size), owner in zip(fields, owners[chosen], strict=True)
    ]
