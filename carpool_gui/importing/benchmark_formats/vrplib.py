"""VRPLIB files with one depot. What is not understood is refused, as it may change the answer."""

import re
from collections.abc import Collection

import numpy as np
from msgspec.structs import replace

from carpool_gui.importing.benchmark_formats.lines import LARGEST, Line, Rows, filled
from carpool_gui.importing.benchmark_formats.matrices import LAYOUTS, lengths_in, matrix_of
from carpool_gui.importing.benchmark_formats.scenarios import classic
from carpool_gui.model.matrix import Matrix
from carpool_gui.model.scenario import Scenario
from carpool_gui.model.units import Point
from carpool_gui.wording import listed

_WIDTHS = {"NODE_COORD": 3, "DISPLAY_DATA": 3, "DEMAND": 2, "TIME_WINDOW": 3, "SERVICE_TIME": 2}
_SECTIONS = {f"{name}_SECTION" for name in (*_WIDTHS, "DEPOT", "EDGE_WEIGHT")}
_LIMITS = "DISTANCE", "VEHICLES_MAX_DISTANCE", "VEHICLES_MAX_DURATION"
_NUMBERS = "DIMENSION", "VEHICLES", "CAPACITY", "SERVICE_TIME", "SCALE", *_LIMITS
_CHOICES = {
    "TYPE": ("CVRP", "VRP", "ACVRP", "DCVRP", "DVRP", "ADCVRP", "VRPTW", "CVRPTW"),
    "EDGE_WEIGHT_TYPE": ("EUC_2D", "EXACT_2D", "FLOOR_2D", "CEIL_2D", "EXPLICIT"),
    "EDGE_WEIGHT_FORMAT": ("FUNCTION", *LAYOUTS),
    "NODE_COORD_TYPE": ("TWOD_COORDS", "NO_COORDS"),
}
_REMARKS = re.compile(r"NAME|COMMENTS?|AUTHORS?|SOURCE|DISPLAY_DATA_TYPE|BKS|(BEST|OPTIM)\w*")
_SYNONYMS = {"VEHICLE": "VEHICLES", "LINEHAUL_SECTION": "DEMAND_SECTION"}
_ROUNDINGS = {"FLOOR_2D": np.floor, "CEIL_2D": np.ceil}
_LONGEST_DAY = 1e8


class _File:
    def __init__(self, lines: list[str]) -> None:
        self.numbers: dict[str, float] = {}
        self.choices: dict[str, str] = {}
        self.sections: dict[str, list[Line]] = {}
        section: list[Line] | None = None
        for line in filled(lines):
            if entry := re.match(r"([A-Za-z][\w-]*)\s*(:|$|(?<=[A-Z]\s))\s*(.*)", line.text):
                section = self._enter(entry[1].upper(), Line(line.number, entry[3]))
            elif not line.text.startswith("#"):
                if section is None:
                    raise line.should_hold("a key or the name of a section")
                section.append(line)

    def _enter(self, key: str, value: Line) -> list[Line] | None:
        """Returns the lines of the section that begins here, if one does."""
        key = _SYNONYMS.get(key, key)
        if key in (*self.numbers, *self.choices, *self.sections):
            raise ValueError(f"its {key} comes again on line {value.number}")
        if key in _SECTIONS:
            self.sections[key] = [value] if value.text else []
        elif key in _NUMBERS:
            (self.numbers[key],) = value.numbers(1)
        elif key in _CHOICES:
            self.choices[key] = choice = value.text.partition(" ")[0].upper()
            if choice not in _CHOICES[key]:
                raise ValueError(
                    f"its {key} “{value.text[:60]}” is not supported, only {listed(_CHOICES[key])}"
                )
        elif not _REMARKS.fullmatch(key):
            raise ValueError(
                f"its {key[:60]}, on line {value.number}, is not supported and may change the "
                "answer. Take it out to plan without it"
            )
        return self.sections.get(key)

    def rows(self, name: str, nodes: Collection[float] = ()) -> dict[float, list[float]]:
        """By node, and empty if there is no such section. It must cover any `nodes` exactly."""
        if (lines := self.sections.get(f"{name}_SECTION")) is None:
            return {}
        numbers = [line.numbers(_WIDTHS[name]) for line in lines if line.text != "-1"]
        rows = {node: values for node, *values in numbers}
        if not (
            len(numbers) == len(rows) == self.numbers.get("DIMENSION", len(rows))
            and rows.keys() == set(nodes or rows)
        ):
            raise ValueError(f"its {name}_SECTION does not have a line for each node")
        return rows

    def depot(self) -> float:
        lines = self.sections.get("DEPOT_SECTION", [])
        numbers = [each for line in lines for each in line.numbers(len(line.text.split()))]
        first, *others = [number for number in numbers if number != -1] or [1.0]
        if others:
            raise ValueError("its DEPOT_SECTION should name one node, as one depot is supported")
        return first


def vrplib(lines: list[str]) -> Scenario:
    file = _File(lines)
    loads, depot = file.rows("DEMAND"), file.depot()
    if depot not in loads or len(loads) < 2 or "CAPACITY" not in file.numbers:
        raise ValueError("it lacks a depot, a DEMAND_SECTION with customers, or a CAPACITY")
    nodes = sorted(loads)
    points, matrix = _places(file, nodes)
    windows, services = file.rows("TIME_WINDOW", nodes), file.rows("SERVICE_TIME", nodes)
    # A matrix may be in metres or seconds, and a file with no windows sets no end to the day.
    longest = float(matrix.table.max(axis=1).sum()) if matrix else 0.0
    all_day = [0, min(LARGEST + longest, _LONGEST_DAY)]
    service = [file.numbers.get("SERVICE_TIME", 0)]
    point_of = dict(zip(nodes, points, strict=True))
    table = [
        [
            at,
            *point_of[node],
            *loads[node],
            *windows.get(node, all_day),
            *services.get(node, service),
        ]
        for at, node in enumerate(sorted(nodes, key=lambda node: node != depot))
    ]
    vehicles, capacity = file.numbers.get("VEHICLES", len(table)), file.numbers["CAPACITY"]
    return replace(classic(vehicles, capacity, table, _duty(file, table)), matrix=matrix)


def _places(file: _File, nodes: list[float]) -> tuple[Collection[Point], Matrix | None]:
    """With no matrix where the legs are straight lines."""
    weights = file.sections.get("EDGE_WEIGHT_SECTION")
    kind = file.choices.get("EDGE_WEIGHT_TYPE", "EUC_2D" if weights is None else "EXPLICIT")
    given = file.rows("NODE_COORD", nodes)
    if kind == "EXPLICIT":
        if (layout := file.choices.get("EDGE_WEIGHT_FORMAT", "")) not in LAYOUTS:
            raise ValueError("it has no EDGE_WEIGHT_FORMAT that says how its matrix is laid out")
        table = lengths_in(weights or [], len(nodes), "EDGE_WEIGHT_SECTION", layout)
        given = given or file.rows("DISPLAY_DATA", nodes)
        is_drawn = len({tuple(each) for each in given.values()}) > 1  # some files put 0, 0 for all
        matrix = matrix_of(table, [Point(*given[node]) for node in nodes] if is_drawn else None)
        return matrix.points, matrix
    if weights is not None:
        raise ValueError(f"it has an EDGE_WEIGHT_SECTION, though its EDGE_WEIGHT_TYPE is {kind}")
    if not given:
        raise ValueError("it has neither a NODE_COORD_SECTION nor a matrix")
    points = [Point(*given[node]) for node in nodes]
    if kind not in _ROUNDINGS:
        return points, None
    (x, y), scale = np.array(points).T, max(1.0, file.numbers.get("SCALE", 1))
    lengths = np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2)
    matrix = matrix_of(_ROUNDINGS[kind](scale * lengths) / scale, points)
    return matrix.points, matrix


def _duty(file: _File, table: Rows) -> float | None:
    """A duty counts travel, service and waiting. A limit that leaves one out can only be held
    as a duty where there is none of it.
    """
    (*_, opens, closes, _), *customers = table
    limits = {key: file.numbers[key] for key in _LIMITS if file.numbers.get(key)}  # 0 is no limit
    limits = {key: limit for key, limit in limits.items() if limit < closes - opens}
    may_wait = any(start > opens for *_, start, _, _ in customers)
    for key, beside, clashes in (
        ("DISTANCE", "time windows", may_wait),
        ("VEHICLES_MAX_DISTANCE", "time windows", may_wait),
        ("VEHICLES_MAX_DISTANCE", "service times", any(row[-1] for row in customers)),
    ):
        if clashes and key in limits:
            raise ValueError(
                f"its {key} is not supported together with {beside}. To limit a route's whole "
                "time, service and waiting included, call it VEHICLES_MAX_DURATION"
            )
    return min(limits.values(), default=None)
