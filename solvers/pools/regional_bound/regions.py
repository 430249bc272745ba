"""A site cut into regions, so that pricing can pass over most people a region at a time."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.jit.decorators import kernel
from solvers.matrices import Matrix
from solvers.pools.problem import NOBODY
from solvers.pools.site import Site

_MOST_REGIONS = 128
_PEOPLE_EACH = 32
_CELLS_PER_SLICE = 8_000_000


class Regions(NamedTuple):
    """The bound numbers a site's people region by region. `people` gives their real numbers."""

    people: Ints
    starts: Ints  # region r holds those from `starts[r]` to just before `starts[r + 1]`
    ways: Floats  # each one's direct distance, or zero if they have none
    fetching: Floats  # by person and region: the least of a leg to a home there plus its way


def row_slices(size: int) -> list[Ints]:
    """Batches of people whose rows of a table take a moment to read."""
    return np.array_split(np.arange(size), 1 + size**2 // _CELLS_PER_SLICE)


def numbers_in(regions: Regions, size: int) -> Ints:
    """The bound's number for each real one. Those of other sites are NOBODY, as is NOBODY."""
    numbers = np.full(size + 1, NOBODY)
    numbers[regions.people] = np.arange(len(regions.people))
    return numbers


def _halves(distance: Matrix, people: Ints) -> list[Ints]:
    """Split across the line between two homes that are far apart."""
    away = np.nan_to_num(distance[people[0], people], posinf=0.0)
    one = np.nan_to_num(distance[people[away.argmax()], people], posinf=0.0)
    other = np.nan_to_num(distance[people[one.argmax()], people], posinf=0.0)
    return np.array_split(people[np.argsort(one**2 - other**2, kind="stable")], 2)


@kernel
def _measure(distance: Matrix, regions: Regions, rows: Ints) -> None:
    people, starts, ways = regions.people, regions.starts, regions.ways
    for person in rows:
        home = np.uint64(people[person])
        for region in range(len(starts) - 1):
            least = np.inf
            for other in range(np.uint64(starts[region]), np.uint64(starts[region + 1])):
                fetching = distance[home, np.uint64(people[other])] + ways[other]
                least = fetching if fetching < least else least
            regions.fetching[person, region] = least


def regions_of(site: Site) -> Generator[None, None, Regions]:
    distance = site.whole.distance
    groups = [site.people]
    while len(groups) < _MOST_REGIONS and len(groups[-1]) > _PEOPLE_EACH:
        groups = [half for group in groups for half in _halves(distance, group)]
    people = np.concatenate([np.sort(group) for group in groups])
    regions = Regions(
        people=people,
        starts=np.cumsum([0, *map(len, groups)]),
        ways=np.nan_to_num(site.whole.people["direct_distance"][people], posinf=0.0),
        fetching=np.zeros((len(people), len(groups))),
    )
    for rows in row_slices(len(people)):
        _measure(distance, regions, rows)
        yield
    return regions
