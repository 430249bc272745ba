"""Which adapter suits a request."""

from collections.abc import Callable

from carpool_gui.model.modes import Family
from carpool_gui.planning.search.adapter import MAX_IN_FULL, Adapter
from carpool_gui.planning.search.daily_adapter import DailyAdapter
from carpool_gui.planning.search.pools_adapter import PoolsAdapter
from carpool_gui.planning.search.request import SearchRequest
from solvers.registry import Algorithm


def adapter_for(request: SearchRequest, algorithm: Algorithm) -> Adapter:
    adapter = _of_the_family(request, algorithm)
    if algorithm.packages_for_leg_tables:
        adapter.max_in_full = MAX_IN_FULL
    return adapter


def _of_the_family(request: SearchRequest, algorithm: Algorithm) -> Adapter:
    # Not at the top: these two import Numba, which the window would wait for as it opens.
    from carpool_gui.planning.search.fleet_adapter import FleetAdapter
    from carpool_gui.planning.search.stops_adapter import StopsAdapter

    if request.roster.stops.walks and algorithm.chooses_stops:
        return StopsAdapter(request, request.roster)
    adapters: dict[Family, Callable[[SearchRequest], Adapter]] = {
        Family.POOLS: PoolsAdapter,
        Family.DAILY: DailyAdapter,
        Family.FLEET: FleetAdapter,
    }
    return adapters[request.scenario.mode.traits.family](request)
