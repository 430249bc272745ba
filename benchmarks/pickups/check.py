"""Checks a plan for a Li and Lim or a Sartori and Buriol file, sharing no code with the product.

check.py INSTANCE PLAN prints the cost, or exits with 1 and the first broken rule. It takes
only the order of calls from the plan, and works out the times, loads and lengths itself.
"""

import json
import math
import sys
from pathlib import Path
from typing import Any, NamedTuple

_SLACK = 1e-5


class Node(NamedTuple):
    x: float
    y: float
    load: float
    opens: float
    closes: float
    service: float
    delivery: int  # 0 unless this is a pick-up


class Instance(NamedTuple):
    vehicles: int
    capacity: float
    nodes: list[Node]
    lengths: list[list[float]]

    @property
    def pickups(self) -> list[int]:
        return [number for number, node in enumerate(self.nodes) if node.delivery]


def read(path: Path) -> Instance:
    lines = [line.split() for line in path.read_text(encoding="utf-8").splitlines()]
    rows = [[float(word) for word in line] for line in lines if line and line[0][0].isdigit()]
    header = {line[0]: line[-1] for line in lines if line and line[0].endswith(":")}
    size = int(header.get("SIZE:", 0))
    nodes = [
        Node(x, y, load, opens, closes, service, int(delivery))
        for _, x, y, load, opens, closes, service, _, delivery in (rows[:size] or rows[1:])
    ]
    if size:
        return Instance(size // 2, float(header["CAPACITY:"]), nodes, rows[size:])
    lengths = [[math.dist(start[:2], end[:2]) for end in nodes] for start in nodes]
    return Instance(int(rows[0][0]), rows[0][1], nodes, lengths)


def _require(holds: object, rule: str) -> None:
    if not holds:
        raise ValueError(rule)


def _calls(instance: Instance, stops: list[dict[str, Any]]) -> list[int]:
    """Calls share a stop only if all but the last take no time."""
    nodes, calls = instance.nodes, []
    for stop in stops:
        here = [*(nodes[int(each)].delivery for each in stop["off"]), *map(int, stop["on"])]
        calls += sorted(here, key=lambda call: nodes[call].service)
    return calls


def _length(instance: Instance, calls: list[int]) -> float:
    at, time, load, length = 0, instance.nodes[0].opens, 0.0, 0.0
    due: set[int] = set()
    for call in *calls, 0:
        node, leg = instance.nodes[call], instance.lengths[at][call]
        time = max(time + leg, node.opens)
        _require(time <= node.closes + _SLACK, f"node {call} is reached late, at {time:g}")
        if node.delivery:
            due.add(node.delivery)
        elif call:
            _require(call in due, f"node {call} does not follow its pick-up")
        at, time, load, length = call, time + node.service, load + node.load, length + leg
        _require(load <= instance.capacity + _SLACK, f"the vehicle is too full at node {call}")
    return length


def cost_of(instance: Instance, plan: dict[str, Any]) -> float:
    routes = [_calls(instance, route["stops"]) for route in plan["routes"]]
    called = sorted(call for calls in routes for call in calls)
    _require(called == list(range(1, len(instance.nodes))), "not every node is called at once")
    _require(len(routes) <= instance.vehicles, "there are too many vehicles")
    cost = sum(_length(instance, calls) for calls in routes)
    _require(abs(cost - plan["cost"]) < 0.01, f"the cost is {cost:.2f}, not {plan['cost']}")
    return cost


if __name__ == "__main__":
    try:
        print(cost_of(read(Path(sys.argv[1])), json.loads(Path(sys.argv[2]).read_bytes())))
    except ValueError as broken:
        sys.exit(f"broken: {broken}")
