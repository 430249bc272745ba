"""Vehicles that serve requests within time windows, as arrays.

Without drop-offs this is the vehicle routing problem with time windows (VRPTW), and with them the
dial-a-ride problem (DARP). The fleet may be mixed, and a request may be left out at a penalty.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints, Records, no_pairs, partners, record_type
from solvers.matrices import Matrix, longest_legs, transposed

TIME_SLACK = 1e-7  # minutes added to each limit, so that rounding cannot break one
NEVER = 1e9  # a time limit that is never reached, but stays finite in sums
NOBODY = -1

# A request boards at `origin` and leaves at `destination`. `ride` counts from the end of boarding.
# Being served by any vehicle but that of its `previous_route` costs `move_cost`.
# It is served as late as it can be, unless it is `eager`. While it is aboard, the vehicle waits at
# one place for `standstill` minutes at most, not counting service.
REQUEST = record_type(
    origin=np.int64,
    opens=np.float64,
    closes=np.float64,
    service=np.float64,
    destination=np.int64,
    drop_opens=np.float64,
    drop_closes=np.float64,
    drop_service=np.float64,
    ride=np.float64,
    standstill=np.float64,
    seats=np.float64,
    wheelchairs=np.float64,
    weight=np.float64,
    previous_route=np.int64,
    move_cost=np.float64,
    eager=np.bool_,
)
# A vehicle is out between `opens` and `closes`, for `duty` minutes at most.
VEHICLE = record_type(
    start=np.int64,
    end=np.int64,
    opens=np.float64,
    closes=np.float64,
    duty=np.float64,
    seats=np.float64,
    wheelchairs=np.float64,
    fixed_cost=np.float64,
    km_cost=np.float64,
)
# A pick-up, drop-off or depot. `ride` is from the start of service here to that at the drop-off.
# `seats` and `wheelchairs` are the change in load, which is negative at a drop-off.
NODE = record_type(
    opens=np.float64,
    closes=np.float64,
    service=np.float64,
    ride=np.float64,
    seats=np.float64,
    wheelchairs=np.float64,
    place=np.int32,
    request=np.int32,
)


def new_requests(count: int) -> Records:
    """Requests for one seat each, with no time limits and no previous route."""
    requests = np.zeros(count, REQUEST)
    requests["closes"] = requests["drop_closes"] = requests["ride"] = NEVER
    requests["standstill"] = np.inf
    requests["seats"] = requests["weight"] = 1
    requests["previous_route"] = NOBODY
    return requests


class ProblemData(NamedTuple):
    """The part of a problem that kernels read.

    `inward` is the transpose of `distance`, so that the legs into a place lie in one row. Rows of
    `together` and `apart` list each request's partners, padded with -1. Those two and previous
    routes are the side constraints. The riders' rules are in `rider_rules.py`.
    """

    nodes: Records
    requests: Records
    distance: Matrix
    inward: Matrix
    time: Matrix
    together: Ints
    apart: Ints
    paired: bool
    windows_alone: bool
    has_side_constraints: bool
    common_sense: bool
    has_rider_rules: bool


@dataclass(frozen=True, eq=False)
class FleetProblem:
    """Requests, the vehicles that may serve them, and the travel between their places.

    Unless requests are `paired` with a drop-off, they stay aboard until the route ends. Node i is
    request i's pick-up, and node `size + i` its drop-off; then come each vehicle's start and end.
    The matrices are between places, and infinity marks an unreachable pair. They are `metric` if
    a detour never saves time.

    Serving the greatest weight of requests comes first; then, if `fewest`, using few vehicles;
    then cost. With `common_sense`, nobody is carried past their own stop.
    """

    requests: Records
    vehicles: Records
    distance: Matrix
    time: Matrix
    positions: Floats
    paired: bool
    fewest: bool = False
    metric: bool = False
    together: Ints = field(default_factory=no_pairs)
    apart: Ints = field(default_factory=no_pairs)
    start: tuple[tuple[int, ...], ...] = ()  # each vehicle's nodes in a plan to go on from
    common_sense: bool = False

    @property
    def size(self) -> int:
        return len(self.requests)

    @property
    def first_depot(self) -> int:
        """The node at which vehicle 0 starts, which is also the number of stops."""
        return 2 * self.size if self.paired else self.size

    @cached_property
    def has_rider_rules(self) -> bool:
        limits_standstills = bool(np.isfinite(self.requests["standstill"]).any())
        return self.paired and (self.common_sense or limits_standstills)

    @cached_property
    def windows_alone(self) -> bool:
        """Whether times are bound by windows only: no limit on a ride or a duty can bind."""
        requests = self.requests
        longest = (requests["drop_closes"] - requests["opens"]).clip(max=NEVER)
        limits_rides = self.paired and bool((requests["ride"] < longest).any())
        return not (limits_rides or self.has_rider_rules or np.isfinite(self.duties).any())

    @cached_property
    def kinds(self) -> Ints:
        """For each vehicle, the first that could stand in for it."""
        named = set(self.requests["previous_route"].tolist())
        firsts: dict[object, int] = {}
        keys = (n if n in named else row for n, row in enumerate(self.vehicles.tolist()))
        return np.array([firsts.setdefault(key, n) for n, key in enumerate(keys)], np.int64)

    @cached_property
    def duties(self) -> Floats:
        """Each vehicle's longest duty; infinite where its hours already keep it within that."""
        duty, hours = self.vehicles["duty"], self.vehicles["closes"] - self.vehicles["opens"]
        return np.where(duty < hours, duty + TIME_SLACK, np.inf)

    @cached_property
    def vehicle_penalty(self) -> float:
        """The price of a vehicle when the fewest are wanted: more than any plan can cost."""
        rows = longest_legs(self.distance)
        moves = self.requests["move_cost"]
        others = self.vehicles["fixed_cost"].sum() + moves[np.isfinite(moves)].sum()
        return float(rows[self.nodes["place"]].sum() * self.vehicles["km_cost"].max() + others + 1)

    @property
    def unserved_penalty(self) -> float:
        """The price of leaving out one unit of weight: more than any plan that serves it."""
        vehicles = len(self.vehicles) if self.fewest else 0
        return self.vehicle_penalty * (2 + vehicles)

    @property
    def vehicle_premium(self) -> float:
        """What the search adds to the fixed cost of each vehicle that it uses."""
        return self.vehicle_penalty if self.fewest else 0.0

    @cached_property
    def nodes(self) -> Records:
        requests, size, vehicles = self.requests, self.size, self.vehicles
        nodes = np.zeros(self.first_depot + 2 * len(vehicles), NODE)
        pickups = nodes[:size]
        drops = nodes[size : self.first_depot]
        depots = nodes[self.first_depot :]
        for name in "opens", "closes", "service", "seats", "wheelchairs":
            pickups[name] = requests[name]
        pickups["place"] = requests["origin"]
        pickups["request"] = np.arange(size)
        pickups["ride"] = requests["ride"] + requests["service"] + TIME_SLACK
        depots["place"][::2], depots["place"][1::2] = vehicles["start"], vehicles["end"]
        depots["opens"] = vehicles["opens"].repeat(2)
        depots["closes"] = vehicles["closes"].repeat(2)
        depots["request"] = NOBODY
        if self.paired:
            for name in "opens", "closes", "service":
                drops[name] = requests[f"drop_{name}"]
            drops["place"] = requests["destination"]
            drops["request"] = np.arange(size)
            drops["seats"], drops["wheelchairs"] = -requests["seats"], -requests["wheelchairs"]
            self._tighten(pickups, drops)
        nodes["closes"] = nodes["closes"].clip(max=NEVER) + TIME_SLACK
        return nodes

    @cached_property
    def data(self) -> ProblemData:
        has_side_constraints = bool(
            len(self.together) or len(self.apart) or (self.requests["previous_route"] >= 0).any()
        )
        return ProblemData(
            nodes=self.nodes,
            requests=self.requests,
            distance=self.distance,
            inward=transposed(self.distance),
            time=self.time,
            together=partners(self.together, self.size),
            apart=partners(self.apart, self.size),
            paired=self.paired,
            windows_alone=self.windows_alone,
            has_side_constraints=has_side_constraints,
            common_sense=self.common_sense,
            has_rider_rules=self.has_rider_rules,
        )

    def _tighten(self, pickups: Records, drops: Records) -> None:
        """Narrows the window at each end of a ride by the one at the other end."""
        quickest = pickups["service"] + (
            self.time[pickups["place"], drops["place"]] if self.metric else 0
        )
        pickups["opens"] = np.maximum(pickups["opens"], drops["opens"] - pickups["ride"])
        pickups["closes"] = np.minimum(pickups["closes"], drops["closes"] - quickest)
        drops["opens"] = np.maximum(drops["opens"], pickups["opens"] + quickest)
        drops["closes"] = np.minimum(drops["closes"], pickups["closes"] + pickups["ride"])
