"""Branch and bound over sets of people, for the pools whose reduced cost is under a threshold.

A pool grows from its anchor: its always-driver, or else its first member who takes turns. Without
shortcuts, adding someone never shortens a route or mends a broken rule, which is what prunes. Each
branch adds the member who costs the longest detour, so bounds are tight from early on. The tree is
walked with its own stack, so that the walk can be broken off and resumed.

The method is our own. A pool's reduced cost is its mean route less its reward, which is the sum of
the duals of its members and of the cuts that it counts in. Routes are measured in the `relaxed`
problem: the metric closure, without the rules of common sense. A pool that passes there is priced
again in the `real` one, unless the two have the `same_costs`. At depth k the pool is the first k of
`walk["members"]`, and `Rewards.tally` counts exactly those. A candidate may be followed only by
those listed before them, so each pool is met once.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints, Record, Records, record_type
from solvers.jit.decorators import inner_kernel, kernel
from solvers.pools.column_generation.cuts import Membership
from solvers.pools.evaluation import RoutingScratch, mean_route, times_overlap
from solvers.pools.problem import DRIVER, EITHER, MAX_SEATS, NOBODY, ProblemData

# Someone who could join the pool so far, and what that pool would then be like.
CANDIDATE = record_type(
    person=np.int64,
    seats=np.int64,  # zero for someone who would not drive
    own_route=np.float64,  # its length, on the days when they drive
    all_routes=np.float64,  # the total over every driver
    detour=np.float64,  # the total over the other drivers, which ranks the candidates
    reward=np.float64,
    reward_bound=np.float64,  # the most reward that they can bring to any larger pool
    floor=np.float64,  # the least reduced cost of any pool that they go on to be in
)
LEVEL = record_type(
    count=np.int64,  # of candidates
    next=np.int64,  # the candidate to branch on
    drivers=np.int64,
    seats=np.int64,  # in the smallest of the drivers' cars
    all_routes=np.float64,
    reward=np.float64,
)
WALK = record_type(
    depth=np.int64,
    found=np.int64,
    threshold=np.float64,
    members=(np.int64, MAX_SEATS),
    # The least that candidates of each kind can add to the reduced cost, in rising order.
    best_drivers=(np.float64, MAX_SEATS),
    best_passengers=(np.float64, MAX_SEATS),
)
FIND = record_type(members=(np.int64, MAX_SEATS), cost=np.float64, reduced=np.float64)


class Rewards(NamedTuple):
    """The linear program's duals, for people and for cuts, and the pool's tally in each cut."""

    person: Floats
    cut: Floats
    need: Ints
    held: Membership
    tally: Ints


class Tree(NamedTuple):
    """`levels[k]` and `candidates[k]` describe the pool of the first k members."""

    walk: Records
    levels: Records
    candidates: Records
    finds: Records


def new_tree(people: int, finds: int) -> Tree:
    return Tree(
        walk=np.zeros(1, WALK),
        levels=np.zeros(MAX_SEATS + 1, LEVEL),
        candidates=np.zeros((MAX_SEATS + 1, people), CANDIDATE),
        finds=np.zeros(finds + people, FIND),  # the last node may add one for every candidate
    )


@inner_kernel
def _tally(rewards: Rewards, person: int, change: int) -> None:
    held = rewards.held
    for cut in held.groups[held.starts[person] : held.starts[person + 1]]:
        rewards.tally[cut] += change


@inner_kernel
def _appraise(rewards: Rewards, candidate: Record) -> None:
    """Work out a candidate's reward: their own dual, and those of the cuts that they complete."""
    held = rewards.held
    person = candidate["person"]
    reward = reward_bound = rewards.person[person]
    for cut in held.groups[held.starts[person] : held.starts[person + 1]]:
        if rewards.tally[cut] == rewards.need[cut] - 1:
            reward += rewards.cut[cut]
            reward_bound += max(0.0, rewards.cut[cut])
    candidate["reward"], candidate["reward_bound"] = reward, reward_bound


@inner_kernel
def keep_least(least: Floats, count: int, value: float) -> None:
    """Hold the `count` least values met so far, in order."""
    if count > 0 and value < least[count - 1]:
        rank = count - 1
        while rank > 0 and least[rank - 1] > value:
            least[rank] = least[rank - 1]
            rank -= 1
        least[rank] = value


@inner_kernel
def _lower_floors(
    walk: Record, level: Record, candidates: Records, room: int, joining: int
) -> None:
    """Account for the pools that add exactly `joining` drivers, and passengers at will."""
    drivers = level["drivers"] + joining
    size = level["seats"] - room + joining
    best, passengers = walk["best_drivers"], walk["best_passengers"]
    spare = room - joining
    for rank in range(joining):
        best[rank] = np.inf
    for candidate in candidates:
        if candidate["seats"] >= size:
            keep_least(best, joining, candidate["own_route"] / drivers - candidate["reward_bound"])
    floor = level["all_routes"] / drivers - level["reward"]
    for rank in range(joining):
        floor += best[rank]
    for rank in range(spare):
        floor += passengers[rank]
    if floor >= walk["threshold"]:
        return
    for candidate in candidates:
        if candidate["seats"] >= size and joining:
            excess = (
                candidate["own_route"] / drivers - candidate["reward_bound"] - best[joining - 1]
            )
        elif candidate["seats"] == 0 and spare:
            excess = -candidate["reward_bound"] - passengers[spare - 1]
        else:
            continue
        candidate["floor"] = min(candidate["floor"], floor + max(0.0, excess))


@inner_kernel
def _prune_candidates(tree: Tree, depth: int) -> None:
    """Drop the candidates who cannot be in any pool under the threshold."""
    walk = tree.walk[0]
    level = tree.levels[depth]
    candidates = tree.candidates[depth, : level["count"]]
    room = level["seats"] - depth
    drivers = 0
    for rank in range(room):
        walk["best_passengers"][rank] = 0.0
    for candidate in candidates:
        candidate["floor"] = np.inf
        if candidate["seats"]:
            drivers += 1
        else:
            keep_least(walk["best_passengers"], room, -candidate["reward_bound"])
    for joining in range(min(room, drivers) + 1):
        _lower_floors(walk, level, candidates, room, joining)
    level["count"] = 0
    for index in range(len(candidates)):
        if candidates[index]["floor"] < walk["threshold"]:
            candidates[level["count"]] = candidates[index]
            level["count"] += 1


@inner_kernel
def _record(tree: Tree, size: int, cost: float, reduced: float) -> None:
    """Add the walk's pool to the finds, if its reduced cost is under the threshold."""
    walk = tree.walk[0]
    if reduced < walk["threshold"]:
        find = tree.finds[walk["found"]]
        find["cost"], find["reduced"] = cost, reduced
        for seat in range(MAX_SEATS):
            find["members"][seat] = walk["members"][seat] if seat < size else NOBODY
        walk["found"] += 1


@inner_kernel
def _try_candidates(
    real: ProblemData,
    relaxed: ProblemData,
    routing: RoutingScratch,
    rewards: Rewards,
    tree: Tree,
    same_costs: bool,
) -> None:
    """Route the pool with each candidate in turn, record it, and keep the candidates who fit."""
    walk = tree.walk[0]
    depth, members = walk["depth"], walk["members"]
    level, candidates = tree.levels[depth], tree.candidates[depth]
    kept = 0
    for index in range(level["count"]):
        candidate = candidates[index]
        members[depth] = candidate["person"]
        cost = mean_route(relaxed, routing, members, depth + 1)
        if cost == np.inf:
            continue
        drives = candidate["seats"] > 0
        candidate["own_route"] = routing.tables[0]["length"][depth] if drives else 0.0
        drivers = level["drivers"] + 1 if drives else level["drivers"]
        candidate["all_routes"] = cost * drivers
        candidate["detour"] = candidate["all_routes"] - candidate["own_route"]
        _appraise(rewards, candidate)
        reward = level["reward"] + candidate["reward"]
        if not same_costs and cost - reward < walk["threshold"]:
            cost = mean_route(real, routing, members, depth + 1)
        _record(tree, depth + 1, cost, cost - reward)
        candidates[kept] = candidate
        kept += 1
    level["count"] = kept if level["seats"] > depth + 1 else 0


@inner_kernel
def _sort_by_detour(candidates: Records, count: int) -> None:
    spare = candidates[len(candidates) - 1]  # free, as the anchor is never a candidate
    for index in range(1, count):
        candidates[len(candidates) - 1] = candidates[index]
        while index > 0 and candidates[index - 1]["detour"] > spare["detour"]:
            candidates[index] = candidates[index - 1]
            index -= 1
        candidates[index] = spare


@inner_kernel
def _descend(tree: Tree, rewards: Rewards) -> None:
    """Add the next candidate. Only those before them in the list may follow."""
    walk = tree.walk[0]
    depth = walk["depth"]
    parent, child = tree.levels[depth], tree.levels[depth + 1]
    chosen = tree.candidates[depth, parent["next"]]
    walk["members"][depth] = chosen["person"]
    _tally(rewards, chosen["person"], 1)
    child["drivers"] = parent["drivers"]
    child["seats"] = parent["seats"]
    if chosen["seats"] > 0:
        child["drivers"] += 1
        child["seats"] = min(parent["seats"], chosen["seats"])
    child["all_routes"] = chosen["all_routes"]
    child["reward"] = parent["reward"] + chosen["reward"]
    child["count"] = parent["next"] if child["seats"] > depth + 1 else 0
    child["next"] = 0
    for index in range(child["count"]):
        tree.candidates[depth + 1, index] = tree.candidates[depth, index]
    parent["next"] += 1
    walk["depth"] += 1


@kernel
def plant(
    relaxed: ProblemData, rewards: Rewards, tree: Tree, rank: Ints, anchor: int, among: Ints
) -> None:
    """Start the tree of one anchor. Of two who take turns, the one of lower `rank` is anchor."""
    people = relaxed.people
    root, top = tree.levels[0], tree.candidates[0]
    for cut in range(len(rewards.tally)):
        rewards.tally[cut] = 0
    chauffeured = people[anchor]["role"] == DRIVER
    count = 0
    for person in among:
        role = people[person]["role"]
        drives = role == EITHER and not chauffeured
        if role == DRIVER or (drives and rank[person] <= rank[anchor]):
            continue
        if times_overlap(people[anchor], people[person]):
            top[count]["person"] = person
            top[count]["seats"] = people[person]["seats"] if drives else 0
            top[count]["own_route"] = people[person]["direct_distance"]
            _appraise(rewards, top[count])
            count += 1
    top[count]["person"], top[count]["seats"] = anchor, people[anchor]["seats"]
    top[count]["all_routes"] = people[anchor]["direct_distance"]
    _appraise(rewards, top[count])
    # The anchor is listed last and is the root's only branch, so everyone else may follow.
    root["count"] = count + 1
    root["next"] = count
    root["seats"] = MAX_SEATS
    tree.walk[0]["depth"] = 0


@kernel
def explore(
    real: ProblemData,
    relaxed: ProblemData,
    same_costs: bool,
    routing: RoutingScratch,
    rewards: Rewards,
    tree: Tree,
    max_finds: int,
    work: int,
) -> bool:
    """Walk on until the work is spent or enough is found. Returns whether the tree is done."""
    walk = tree.walk[0]
    tables = routing.tables[0]
    work_limit = tables["work"] + work
    while tables["work"] < work_limit and walk["found"] < max_finds:
        level = tree.levels[walk["depth"]]
        if level["next"] >= level["count"]:
            if walk["depth"] == 0:
                return True
            walk["depth"] -= 1
            _tally(rewards, walk["members"][walk["depth"]], -1)
            continue
        _descend(tree, rewards)
        depth = walk["depth"]
        level = tree.levels[depth]
        tables["work"] += 10 + level["count"]
        # Prune once on the parent's routes, which is cheap, and again on the pool's own.
        if level["count"]:
            _prune_candidates(tree, depth)
            _try_candidates(real, relaxed, routing, rewards, tree, same_costs)
        if level["count"]:
            _prune_candidates(tree, depth)
            _sort_by_detour(tree.candidates[depth], level["count"])
    return False
