"""Solves a pick-up and delivery file with VROOM or PyVRP, and writes a plan for the checker.

It runs under the peers' own Python, from the project's folder:
python -m benchmarks.pickups.peer PEER INSTANCE SECONDS SEED THREADS PLAN
"""

import json
import sys
from datetime import timedelta
from importlib import import_module
from itertools import pairwise
from pathlib import Path

import numpy as np

from benchmarks.pickups.check import Instance, Node, read

_SCALE = 1000  # both peers need whole numbers
# Neither can put the fewest vehicles first, so each costs this many of the longest leg.
_LEGS_A_VEHICLE = 10


def _window(node: Node) -> tuple[int, int]:
    return round(_SCALE * node.opens), round(_SCALE * node.closes)


def _scaled(instance: Instance) -> tuple[np.ndarray, int]:
    """The legs, rounded up so that no plan runs late, and the price of a vehicle."""
    legs = np.ceil(_SCALE * np.array(instance.lengths)).astype(np.uint32)
    return legs, _LEGS_A_VEHICLE * int(legs.max())


def by_vroom(instance: Instance, seconds: float, _seed: int, threads: int) -> list[list[int]]:
    """At its most thorough. It draws no random numbers, and may finish early."""
    vroom, nodes, (legs, price) = import_module("vroom"), instance.nodes, _scaled(instance)
    problem = vroom.Input()
    problem.set_durations_matrix("car", legs)
    for number in range(instance.vehicles):
        problem.add_vehicle(
            vroom.Vehicle(
                number,
                start=0,
                end=0,
                capacity=[int(instance.capacity)],
                time_window=vroom.TimeWindow(*_window(nodes[0])),
                costs=vroom.VehicleCosts(fixed=price),
            )
        )
    for pickup in instance.pickups:
        steps = (
            vroom.ShipmentStep(
                call,
                call,
                default_service=round(_SCALE * nodes[call].service),
                time_windows=[vroom.TimeWindow(*_window(nodes[call]))],
            )
            for call in (pickup, nodes[pickup].delivery)
        )
        problem.add_shipment(*steps, vroom.Amount([int(nodes[pickup].load)]))
    found = problem.solve(5, threads, timedelta(seconds=seconds)).routes
    return [own["location_index"].tolist()[1:-1] for _, own in found.groupby("vehicle_id")]


def by_pyvrp(instance: Instance, seconds: float, seed: int, _threads: int) -> list[list[int]]:
    pyvrp, stopping = map(import_module, ("pyvrp", "pyvrp.stop"))
    nodes, pickups, (legs, price) = instance.nodes, instance.pickups, _scaled(instance)
    times = [(*_window(node), round(_SCALE * node.service)) for node in nodes]
    shipments = [
        pyvrp.Shipment(at, end, *times[at], *times[end], [round(_SCALE * nodes[at].load)])
        for at, end in ((at, nodes[at].delivery) for at in pickups)
    ]
    vans = pyvrp.VehicleType(
        instance.vehicles, [round(_SCALE * instance.capacity)], 0, 0, price, *_window(nodes[0])
    )
    data = pyvrp.ProblemData(
        [pyvrp.Location(node.x, node.y) for node in nodes],
        [],
        [pyvrp.Depot(0)],
        [vans],
        [legs.astype(np.int64)],
        [legs.astype(np.int64)],
        shipments=shipments,
    )
    best = pyvrp.solve(data, stopping.MaxRuntime(seconds), seed=seed, collect_stats=False).best
    return [
        [
            pickups[each.idx] if each.is_pickup() else nodes[pickups[each.idx]].delivery
            for each in route
            if each.is_shipment()
        ]
        for route in best.routes()
    ]


def main(peer: str, path: str, seconds: str, seed: str, threads: str, plan: str) -> None:
    instance, search = read(Path(path)), {"VROOM": by_vroom, "PyVRP": by_pyvrp}[peer]
    routes = search(instance, float(seconds), int(seed), int(threads))
    stops = {}
    for pickup in instance.pickups:
        stops[pickup] = {"on": [pickup], "off": []}
        stops[instance.nodes[pickup].delivery] = {"on": [], "off": [pickup]}
    cost = sum(instance.lengths[a][b] for calls in routes for a, b in pairwise([0, *calls, 0]))
    written = [{"stops": [stops[call] for call in calls]} for calls in routes]
    Path(plan).write_text(json.dumps({"cost": cost, "routes": written}))


if __name__ == "__main__":
    main(*sys.argv[1:])
