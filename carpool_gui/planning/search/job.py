"""One search on one scenario: what the window and the command line both run."""

import dataclasses
import os
import time
from collections.abc import Mapping, Sequence
from contextlib import closing, suppress
from functools import cached_property, lru_cache

from msgspec.structs import replace

from carpool_gui.errors import PlannerError
from carpool_gui.log import events
from carpool_gui.model.modes import Mode
from carpool_gui.model.plan import Plan
from carpool_gui.model.project import Project, Result, Sample, SearchSettings
from carpool_gui.model.scenario import Scenario
from carpool_gui.model.stop_edits import at_moved_stops
from carpool_gui.planning.editing.return_routes import with_nobody_stranded
from carpool_gui.planning.inputs.roster import Roster, roster_for, roster_of
from carpool_gui.planning.search.adapter import Adapter, Nothing
from carpool_gui.planning.search.families import adapter_for
from carpool_gui.planning.search.mix.adapter import MixAdapter
from carpool_gui.planning.search.more_time import cut_short
from carpool_gui.planning.search.request import (
    MAX_STEADINESS,
    WarmStart,
    renumbered_after,
    request_of,
)
from carpool_gui.planning.verification.verify import require_feasible
from carpool_gui.progress import Progress, unwatched
from carpool_gui.sizes import sizes_of
from carpool_gui.travel.choice import travel_for
from solvers.jit.warm_up import warm_up
from solvers.parameters import ParameterError
from solvers.registry import Algorithm, find_algorithm
from solvers.run import Run
from solvers.shortfall import Shortfall
from solvers.steps import SearchRefusedError, Solution, Step, Steps

_MAX_THREADS = 8
_SAMPLE_SECONDS = 0.05
_GENTLE_SECONDS = 0.5
_SAME_COST = 1e-4
_POLISH_SHARE, _POLISH_ITERATIONS = 0.25, 150
_DECISIONS_COUNT = (
    "Your changes by hand count as locks, until you choose “Release all changes by hand”."
)


def default_threads() -> int:
    cores = getattr(os, "sched_getaffinity", None)
    return min(_MAX_THREADS, len(cores(0)) if cores else os.cpu_count() or 1)


def algorithm_of(mode: Mode, search: SearchSettings) -> Algorithm:
    try:
        return find_algorithm(mode, search.algorithm)
    except SearchRefusedError as error:
        raise PlannerError(str(error)) from error


def checked_parameters(
    mode: Mode, search: SearchSettings, changes: Mapping[str, str]
) -> dict[str, float]:
    """The parameters that the settings and `changes` give, as numbers that the algorithm takes."""
    given: dict[str, str | float] = {**search.parameters, **changes}
    try:
        parsed = algorithm_of(mode, search).parameters.parse(given)
    except ParameterError as error:
        raise PlannerError(str(error)) from error
    return {name: getattr(parsed, name) for name in given}


def in_mode(project: Project, mode: Mode) -> Project:
    """Each mode has its own methods, and its own plan."""
    if mode is project.scenario.mode:
        return project
    search = replace(project.search, algorithm="auto", parameters={})
    return replace(
        project, scenario=replace(project.scenario, mode=mode), search=search, result=None
    )


class Job:
    """Pull on `steps`, for as long as wanted; `result` is then the best plan met."""

    def __init__(
        self,
        scenario: Scenario,
        search: SearchSettings,
        seconds: float | None = None,
        iterations: int | None = None,
        threads: int | None = None,
        roster: Roster | None = None,
        warm_start: WarmStart | None = None,
        starts: Sequence[Plan] = (),
    ) -> None:
        """A mix is never worse than its `starts`: plans for shuttles alone and for pools alone."""
        self._starts = starts
        self.algorithm = algorithm_of(scenario.mode, search)
        self.parameters = self.algorithm.parameters(**checked_parameters(scenario.mode, search, {}))
        self.scenario, self.roster, self.warm_start = (
            scenario,
            roster or roster_of(scenario),
            warm_start,
        )
        if warm_start and warm_start.steadiness > 0:
            plan = at_moved_stops(warm_start.result.plan, warm_start.result.scenario, scenario)
            self.roster = roster_for(scenario, plan, self.roster)
        if not any(each.plannable for each in (self.roster, *self.roster.parts.values())):
            raise PlannerError(
                "There is nobody to plan for. People need a home, and a destination that they "
                "can reach in time."
            )
        if not (scenario.mode.traits.own_cars or self.roster.vehicles):
            raise PlannerError("No vehicle can set out, as none has a depot that is on the map.")
        if seconds is None and iterations is None and self.algorithm.endless:
            gentle = warm_start and warm_start.steadiness >= MAX_STEADINESS
            seconds = (
                min(search.seconds, _GENTLE_SECONDS + len(self.roster.trips) / 2000)
                if gentle
                else search.seconds
            )
        self._polishes = bool(getattr(self.parameters, "polish", False))
        self._polish_seconds = seconds and seconds * _POLISH_SHARE * self._polishes
        self.run = Run(
            seconds and seconds - (self._polish_seconds or 0),
            iterations,
            search.seed,
            threads or default_threads(),
        )
        self.latest: Step | None = None
        self._curve: list[Sample] = []
        self._unserved = 0
        # Only `auto` works in iterations of a known size.
        self._shortfall = Shortfall(len(self.roster.trips) if self.algorithm.endless else 0)
        self._plan_of = lru_cache(maxsize=1)(self._translate)

    @cached_property
    def adapter(self) -> Adapter:
        if self.roster.parts:
            return MixAdapter(self.scenario, self.roster, self.warm_start, self._starts)
        return adapter_for(request_of(self.scenario, self.roster, self.warm_start), self.algorithm)

    @property
    def progress(self) -> float | None:
        """The share done, or None if the search has no set end."""
        iteration = self.latest.iteration if self.latest else 0
        shares = [self.run.progress(iteration)] if self.run.seconds or self.run.iterations else []
        if not self.run.iterations and (total := getattr(self.parameters, "iterations", None)):
            shares.append(iteration / total)
        return max(shares, default=None)

    @property
    def curve(self) -> tuple[Sample, ...]:
        step = self.latest
        now = [self._sample_of(step, step.best)] if step and step.best else []
        return (*self._curve, *now)

    def steps(self, progress: Progress = unwatched) -> Steps:
        """Run `solvers.jit.warm_up` first, or compiling counts against the clock.

        `progress` follows the measuring of distances, which comes before the clock starts.
        """
        self._log_start()
        try:
            with closing(self._search(progress)) as steps:
                for self.latest in steps:
                    self._sample(self.latest)
                    self._shortfall.note(self.latest)
                    # A mix has its own way to serve those left out, which is to add buses.
                    self.run.needs_time = self._shortfall.is_shrinking and not self.roster.parts
                    yield self.latest
        except SearchRefusedError as error:
            decided = self.scenario.rules.decisions_in(self.scenario.mode)
            raise PlannerError(f"{error} {_DECISIONS_COUNT}" if decided else str(error)) from error
        except MemoryError as error:
            raise PlannerError("There is not enough memory to plan for so many people.") from error
        finally:
            self._log_end()

    def _log_start(self) -> None:
        events.info("Searching with %s. %s", self.algorithm.name, sizes_of(self.scenario))
        events.info("%s", self.run)
        events.debug("%s", self.parameters)

    def _log_end(self) -> None:
        if (step := self.latest) and step.best:
            events.info(
                "Search ended after %.1f s. iterations: %d, cost: %.2f, unserved: %d",
                step.seconds,
                step.iteration,
                step.best.cost,
                len(step.best.unserved),
            )
        else:
            events.info("Search ended with no plan.")

    def _search(self, progress: Progress) -> Steps:
        request, search = self.adapter.request, self.adapter.search_of(self.algorithm)
        if request.is_settled:
            yield Step(0, "construct", 0.0, Nothing(tuple(range(len(request.trips)))))
            return
        began = time.perf_counter()
        problem = self.adapter.problem(progress)
        events.info("Measured distances in %.1f s.", time.perf_counter() - began)
        if self.adapter.has_leg_tables:
            for _ in warm_up(self.algorithm.packages_for_leg_tables):
                progress(1.0)
        self.run.start_clock()
        yield from search(problem, self.parameters, self.run)
        if self._polishes and (last := self.latest) and last.best:
            auto = find_algorithm(self.scenario.mode, "auto")
            watch, seconds = self.run.watch, self._polish_seconds
            self.run = Run(
                seconds,
                None if seconds else _POLISH_ITERATIONS,
                self.run.seed,
                self.run.threads,
                watch,
            )
            with closing(
                auto.load()(self.adapter.resumed(problem, last.best), auto.parameters(), self.run)
            ) as steps:
                for step in steps:
                    yield Step(
                        last.iteration + step.iteration,
                        "polish",
                        last.seconds + step.seconds,
                        step.best or last.best,
                        step.bound,
                        step.optimal,
                        step.snapshot,
                    )

    def _translate(self, solution: Solution) -> Plan:
        plan = self.adapter.plan_of(solution, self.algorithm.name)
        return renumbered_after(plan, self.warm_start and self.warm_start.result.plan)

    def draft(self, step: Step | None = None) -> Result | None:
        """The best plan so far, unverified: for watching only."""
        step = step or self.latest
        if step is None or step.best is None:
            return None
        plan = replace(self._plan_of(step.best), seconds=step.seconds)
        if self.adapter.request.is_whole:
            plan = replace(plan, bound=step.bound and float(step.bound), optimal=bool(step.optimal))
        return self._result_of(plan)

    def _result_of(self, plan: Plan) -> Result:
        """The curve ends at this very plan, whose last touches may have changed its cost."""
        end = Sample(plan.seconds, plan.cost, plan.bound)
        return Result(self.scenario, plan, (*self._curve, end))

    def result(self) -> Result | None:
        step = self.latest
        if step and step.best and not isinstance(step.best, Nothing):
            best = self.adapter.finished(step.best)
            optimal = step.optimal and best.cost <= step.best.cost + _SAME_COST
            step = dataclasses.replace(step, best=best, optimal=optimal)
        result = self.draft(step)
        if result:
            plan = with_nobody_stranded(self.adapter.request.scenario, result.plan, self.roster)
            plan = self._with_lack_of_time(plan)
            if plan is not result.plan:
                result = self._result_of(plan)
            require_feasible(result, self.roster)
            if self.scenario.streets and self.scenario.streets.osrm_url:
                with suppress(PlannerError):  # a failure now costs the shapes, not the plan
                    travel_for(self.scenario).shapes(result.plan.legs, ask_server=True)
        return result

    def _with_lack_of_time(self, plan: Plan) -> Plan:
        shortfall, request = self._shortfall, self.adapter.request
        if not self.algorithm.endless or request.is_settled or plan.optimal:
            return plan
        if shortfall.is_shrinking:
            plan = cut_short(plan)
        goes_on = self.warm_start and self.warm_start.steadiness > 0
        return replace(plan, rough=True) if shortfall.is_rough and not goes_on else plan

    def finish(self, progress: Progress = unwatched) -> Result:
        """The whole search in one call. `progress` gets the share done."""
        for _ in warm_up(self.algorithm.packages):
            progress(0.0)
        with closing(self.steps(lambda _: progress(0.0))) as steps:
            for _ in steps:
                progress(self.progress or 0.0)
        if (result := self.result()) is None:
            raise PlannerError("The search ended before it had any plan.")
        return result

    def _sample_of(self, step: Step, best: Solution) -> Sample:
        """Of the whole plan, locked routes and all."""
        bound = step.bound if self.adapter.request.is_whole else None
        return Sample(
            step.seconds, best.cost + self.adapter.request.settled_cost, bound and float(bound)
        )

    def _sample(self, step: Step) -> None:
        if step.best is None:
            return
        # Costs of serving fewer do not compare, unless they are part of the cost.
        priced = self.scenario.mode.traits.prices_unserved
        if not priced and len(step.best.unserved) != self._unserved:
            self._curve, self._unserved = [], len(step.best.unserved)
        sample, last = self._sample_of(step, step.best), self._curve[-1:]
        if not last or (
            sample[1:] != last[0][1:] and sample.seconds > last[0].seconds * 1.01 + _SAMPLE_SECONDS
        ):
            self._curve.append(sample)
