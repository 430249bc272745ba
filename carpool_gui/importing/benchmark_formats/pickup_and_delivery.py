"""Li and Lim's files, and Sartori and Buriol's: dial-a-ride with the fewest vehicles first."""

from typing import NamedTuple

from msgspec.structs import replace

from carpool_gui.importing.benchmark_formats.lines import Line, filled
from carpool_gui.importing.benchmark_formats.matrices import lengths_in, matrix_of
from carpool_gui.importing.benchmark_formats.scenarios import on_a_plane
from carpool_gui.model.modes import Mode
from carpool_gui.model.scenario import Person, Place, Role, Scenario, VehicleType
from carpool_gui.model.units import Point

_SARTORI_NEEDS = "SIZE", "CAPACITY"
_SARTORI_NUMBERS = *_SARTORI_NEEDS, "ROUTE-TIME"
# These say how the instance was made.
_SARTORI_REMARKS = "NAME", "LOCATION", "COMMENT", "TYPE", "DISTRIBUTION", "DEPOT", "TIME-WINDOW"


class _Node(NamedTuple):
    """A pick-up names its `delivery` and a delivery its `pickup`. The other is 0."""

    id: float
    x: float
    y: float
    load: float
    opens: float
    closes: float
    service: float
    pickup: float
    delivery: float


def li_and_lim(lines: list[str]) -> Scenario:
    first, *rest = filled(lines)
    vehicles, capacity, *speed = first.numbers(len(first.text.split()))
    if speed not in ([], [0], [1]):  # many files say 0 and mean 1
        raise ValueError(f"its speed is {speed[0]:g}, and only 0 or 1 is understood")
    if rest[-1].text == "-1":
        rest.pop()
    return _bookings(_nodes(rest), vehicles, capacity)


def sartori(lines: list[str]) -> Scenario:
    found = filled(lines)
    texts = [line.text for line in found]
    if "NODES" not in texts or "EDGES" not in texts[texts.index("NODES") :]:
        raise ValueError("it lacks NODES, or the EDGES after them. It may have been cut short")
    first, last = texts.index("NODES"), texts.index("EDGES")
    header = _sartori_header(found[:first])
    nodes = _nodes(found[first + 1 : last])
    if len(nodes) != header["SIZE"]:
        raise ValueError(f"its SIZE is {header['SIZE']:g}, and it lists {len(nodes)} nodes")
    for node in nodes:
        if abs(node.x) > 90 or abs(node.y) > 180:
            raise ValueError(f"node {node.id:g} has no latitude and longitude")
    table = lengths_in(found[last + 1 :], len(nodes), "EDGES")
    matrix = matrix_of(table, [Point(node.y, node.x) for node in nodes])
    depot, *stops = (
        node._replace(x=x, y=y) for node, (x, y) in zip(nodes, matrix.points, strict=True)
    )
    depot = depot._replace(closes=min(depot.closes, header.get("ROUTE-TIME", depot.closes)))
    # The fleet is unlimited, and no plan needs more than a vehicle for each request.
    scenario = _bookings([depot, *stops], len(stops) // 2, header["CAPACITY"])
    return replace(scenario, geographic=True, matrix=matrix)


def _sartori_header(lines: list[Line]) -> dict[str, float]:
    header = {}
    for number, text in lines:
        key, _, value = (part.strip() for part in text.partition(":"))
        if key in _SARTORI_NUMBERS:
            (header[key],) = Line(number, value).numbers(1)
        elif key not in _SARTORI_REMARKS:
            raise ValueError(f"its {key[:60]}, on line {number}, is not supported")
    for key in _SARTORI_NEEDS:
        if key not in header:
            raise ValueError(f"it gives no {key}")
    return header


def _nodes(lines: list[Line]) -> list[_Node]:
    nodes = [_Node(*line.numbers(len(_Node._fields))) for line in lines]
    for at, (line, node) in enumerate(zip(lines, nodes, strict=True)):
        if node.id != at:
            raise ValueError(f"line {line.number} should be node {at}, not {node.id:g}")
    if len(nodes) < 2:
        raise ValueError("it lists nobody")
    return nodes


def _pairs(nodes: list[_Node]) -> list[tuple[_Node, _Node]]:
    by_id, pairs = {node.id: node for node in nodes[1:]}, []
    for node in nodes:
        if node.closes < node.opens:
            raise ValueError(f"node {node.id:g} closes before it opens")
    for node in nodes[1:]:
        name, other = f"node {node.id:g}", node.pickup or node.delivery
        if bool(node.pickup) == bool(node.delivery):
            raise ValueError(f"{name} should name either its pick-up or its delivery")
        if (partner := by_id.get(other)) is None:
            raise ValueError(
                f"{name} is paired with node {other:g}, which is missing. "
                "The file may have been cut short"
            )
        if node.id != (partner.delivery if node.pickup else partner.pickup):
            raise ValueError(f"{name} is paired with node {other:g}, which is not paired with it")
        if node.delivery:
            if node.load < 0 or partner.load != -node.load:
                raise ValueError(f"node {other:g} does not unload what {name} loads")
            if partner.closes < node.opens:
                raise ValueError(f"node {other:g} closes before its pick-up, {name}, opens")
            pairs.append((node, partner))
    return pairs


def _bookings(nodes: list[_Node], vehicles: float, capacity: float) -> Scenario:
    """Each is known by its pick-up's id."""
    depot, people, places = nodes[0], [], []
    for pickup, drop in _pairs(nodes):
        places.append(Place(f"Drop-off {drop.id:.0f}", Point(drop.x, drop.y)))
        people.append(
            Person(
                f"{pickup.id:.0f}",
                home=Point(pickup.x, pickup.y),
                destination=places[-1].name,
                role=Role.RIDER,
                load=pickup.load,
                earliest=pickup.opens,
                pickup_by=pickup.closes,
                arrive_from=drop.opens,
                latest=drop.closes,
                service=pickup.service,
                drop_service=drop.service,
                row=int(pickup.id) + 2,
            )
        )
    van = VehicleType("Van", int(vehicles), seats=capacity, opens=depot.opens, closes=depot.closes)
    depots = [Place("Depot", Point(depot.x, depot.y))]
    scenario = on_a_plane(Mode.DIAL_A_RIDE, people, places, depots, van)
    return replace(scenario, settings=replace(scenario.settings, fewest_vehicles=True))
