"""Lets a job run the search for a mix as it runs any other."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

from msgspec.structs import replace

from carpool_gui.model.plan import Plan, Route
from carpool_gui.model.scenario import Scenario
from carpool_gui.planning.inputs.roster import Roster
from carpool_gui.planning.search.adapter import Adapter
from carpool_gui.planning.search.mix.search import MixSearch
from carpool_gui.planning.search.mix.sharing import Sharing
from carpool_gui.planning.search.request import SearchRequest, WarmStart
from carpool_gui.progress import Progress, part_of
from carpool_gui.travel.choice import travel_for
from solvers.registry import Algorithm
from solvers.run import Run
from solvers.steps import Steps


class MixAdapter(Adapter):
    """Its own request is for everyone, as each part sees to its own locks."""

    def __init__(
        self,
        scenario: Scenario,
        roster: Roster,
        warm_start: WarmStart | None,
        starts: Sequence[Plan],
    ) -> None:
        trips = [trip for part in roster.parts.values() for trip in part.plannable]
        vehicles = list(roster.vehicles.values())
        super().__init__(SearchRequest(scenario, trips, vehicles, [], 0.0, [], roster))
        self._starts = starts
        goes_on = (
            warm_start
            and warm_start.steadiness > 0
            and warm_start.result.plan.mode is scenario.mode
        )
        self._keeps_names = bool(goes_on)
        self._sharing = Sharing(scenario, roster, warm_start if goes_on else None)
        self.max_in_full = self._sharing.pools.max_in_full
        self.has_leg_tables = len(self._sharing.ids) > self.max_in_full

    def problem(self, progress: Progress) -> Sharing:
        """Measures for everyone at once, so that no later search has to ask a map or a server."""
        buses, pools = self._sharing.buses, self._sharing.pools
        self.places = [trip.home for trip in pools.request.trips]
        if self.request.scenario.streets:
            if not buses.request.is_settled:
                (adapter := buses.adapter_for(buses.request)).problem(part_of(progress, 0, 0.5))
                if travel_for(buses.scenario) == travel_for(pools.scenario):
                    self.places += adapter.places
            if self.places:
                self._matrices(list(dict.fromkeys(self.places)), part_of(progress, 0.5, 1))
        return self._sharing

    def search_of(self, algorithm: Algorithm) -> Callable[[Any, Any, Run], Steps]:
        return lambda sharing, _, run: MixSearch(sharing, self._starts, run).steps()

    def resumed(self, problem: Any, solution: Any) -> Any:
        raise NotImplementedError("Only the published methods are polished.")

    def routes(self, solution: Any) -> list[Route]:
        return list(solution.plan.routes)

    def plan_of(self, solution: Any, algorithm: str) -> Plan:
        plan: Plan = solution.plan
        return plan if self._keeps_names else self._with_first_buses(plan)

    def _with_first_buses(self, plan: Plan) -> Plan:
        """Buses that were dropped leave gaps. Those alike that nobody is tied to close them."""
        scenario, vehicles = self.request.scenario, self.request.roster.vehicles
        rules, mode = scenario.rules, scenario.mode
        tied = {lock.carrier for lock in (*rules.locks_in(mode), *rules.decisions_in(mode))}
        spare = defaultdict(list)
        for name, vehicle in reversed(vehicles.items()):
            if name not in tied:
                spare[vehicle.type].append(name)
        routes = (
            replace(route, vehicle=spare[vehicles[route.vehicle].type].pop())
            if route.vehicle and route.vehicle not in tied
            else route
            for route in plan.routes
        )
        return replace(plan, routes=tuple(routes))
