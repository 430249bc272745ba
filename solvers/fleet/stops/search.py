"""`auto` for a fleet whose people have a choice of stops.

The fleet's search makes a first plan with the usual stops. A faster search over runs then chooses
the stops, and the fleet's search goes on from those runs, unless they lose to the first plan.
"""

import dataclasses
from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial

from solvers.fleet.auto.neighbours import MAX_FOR_ONE_BY_ONE
from solvers.fleet.auto.search import search as search_fleet
from solvers.fleet.problem import FleetProblem
from solvers.fleet.solution import FleetSolution
from solvers.fleet.stops.layout import Layout
from solvers.fleet.stops.problem import StopProblem
from solvers.fleet.stops.runs import RunSearch
from solvers.fleet.stops.shifts import groups_of
from solvers.parameters import Parameters
from solvers.run import Run
from solvers.steps import Annotation, Snapshot, Step, Steps

# Shares of the budget, by which each stage ends.
_USUAL_STOPS, _RUNS, _TRIAL = 0.06, 0.4, 0.75
_LATEST_START = 0.15  # for a large problem, whose runs take far longer to lay out than a first plan
_SLICE_WORK = 5_000_000  # about 25 ms
_FULL_SLICE_SIZE = 100  # fewer people get shorter slices
_FIRST_DRAFT, _DRAFT_GROWTH = 60, 4  # in slices; a search that is stopped early has the last draft
_PHASE = "choose stops"


class _Stage(Run):
    """The part of a run's budget from now until the share `end`, on the run's own clock."""

    def __init__(self, whole: Run, iteration: int, end: float) -> None:
        super().__init__(whole.seconds, whole.iterations, whole.seed, whole.threads, whole.watch)
        self._whole, self._iteration = whole, iteration
        self._begin, self._end = whole.progress(iteration), end

    def elapsed(self) -> float:
        return self._whole.elapsed()

    def progress(self, iteration: int) -> float:
        done = self._whole.progress(self._iteration + iteration)
        return 1.0 if done >= self._end else (done - self._begin) / (self._end - self._begin)


class _Search:
    def __init__(self, problem: StopProblem, parameters: Parameters, run: Run) -> None:
        self._problem, self._parameters, self._run = problem, parameters, run
        self._is_large = problem.fleet.size > MAX_FOR_ONE_BY_ONE
        self._iteration = 0
        self._best: FleetSolution | None = None
        self._latest: FleetSolution | None = None  # the best of the last search of the fleet

    def steps(self) -> Steps:
        yield from self._search_fleet(
            self._problem.fleet, _USUAL_STOPS, lambda: self._progress >= _USUAL_STOPS
        )
        usual = self._best
        assert usual is not None
        is_too_late = self._is_large and self._progress >= _LATEST_START
        chosen = None if is_too_late else (yield from self._choose_stops(usual))

        def is_losing() -> bool:
            return self._progress > _TRIAL and self._best is not self._latest

        if chosen and not self._must_end:
            yield from self._search_fleet(chosen, 1.0, is_losing)
        if self._must_end:
            return
        if (best := self._best) and (best is not self._latest or not chosen):
            tours = map(best.tours.of, range(len(best.problem.vehicles)))
            start = tuple(tuple(tour.tolist()) for tour in tours)
            yield from self._search_fleet(dataclasses.replace(best.problem, start=start), 1.0)

    @property
    def _progress(self) -> float:
        return self._run.progress(self._iteration)

    @property
    def _must_end(self) -> bool:
        """Each stage of a large problem takes seconds to set up, so none starts out of time."""
        return self._is_large and self._progress >= 1

    def _step(self, phase: str, snapshot: Snapshot | None = None) -> Step:
        return Step(self._iteration, phase, self._run.elapsed(), self._best, snapshot=snapshot)

    def _search_fleet(
        self, fleet: FleetProblem, end: float, gives_up: Callable[[], bool] = lambda: False
    ) -> Steps:
        stage, first = _Stage(self._run, self._iteration, end), self._iteration
        with closing(search_fleet(fleet, self._parameters, stage)) as steps:
            for step in steps:
                self._iteration = first + step.iteration
                if isinstance(step.best, FleetSolution):
                    self._latest = step.best
                    # A tie goes to the later plan, whose people were shared out to walk least.
                    if self._best is None or step.best.rank <= self._best.rank:
                        self._best = step.best
                yield self._step(step.phase, step.snapshot)
                stage.watch = self._run.watch
                if step.phase == "improve" and gives_up():
                    return

    def _choose_stops(self, usual: FleetSolution) -> Generator[Step, None, FleetProblem | None]:
        """Returns the fleet's problem with the stops of the best runs, and those as its start."""
        run, searches = self._run, list[RunSearch]()
        is_short = bool(usual.unserved) or bool(usual.used.all())
        for group in groups_of(self._problem, usual.problem.fewest or is_short):
            searches.append(RunSearch(group, run.seed, run.threads))
            yield self._step(_PHASE)
            if self._must_end:
                return None
        if not searches:
            return None
        stage, slices, draft_at = _Stage(run, self._iteration, _RUNS), 0, _FIRST_DRAFT
        with ThreadPoolExecutor(run.threads, "worker") as threads:
            while (progress := stage.progress(slices)) < 1 and (
                busy := [each for each in searches if not each.is_done]
            ):
                list(threads.map(partial(_advance, busy, progress), range(run.threads)))
                slices += 1
                self._iteration += 1
                yield self._step(_PHASE, _snapshot(searches) if run.watch else None)
                if slices == draft_at:
                    draft_at *= _DRAFT_GROWTH
                    yield from self._search_fleet((yield from self._laid_out(searches)), 0.0)
        return (yield from self._laid_out(searches))

    def _laid_out(self, searches: list[RunSearch]) -> Generator[Step, None, FleetProblem]:
        runs = []
        for each in searches:
            runs += each.best_runs(self._problem.choices["walk"])
            yield self._step(_PHASE)
        layout = Layout(self._problem, runs)
        for _ in layout.fill():
            yield self._step(_PHASE)
            if self._must_end:
                break
        return layout.problem()


def _advance(searches: list[RunSearch], progress: float, worker: int) -> None:
    """One slice, shared among the shifts by their sizes."""
    sizes = [len(each.group.shift.load) for each in searches]
    work_each = _SLICE_WORK // max(sum(sizes), _FULL_SLICE_SIZE)
    for each, size in zip(searches, sizes, strict=True):
        each.advance(worker, progress, work_each * size)


def _snapshot(searches: list[RunSearch]) -> Snapshot:
    paths = [path for each in searches for path in each.paths()]
    stops = {stop for path in paths for stop in path[:-1]}
    marks = tuple(Annotation("put back", path) for path in paths)
    return Snapshot((), marks, {"stops": len(stops), "runs": len(paths)})


def search(problem: StopProblem, parameters: Parameters, run: Run) -> Steps:
    if problem.fleet.start:  # a plan that is being kept is not laid out anew
        return search_fleet(problem.fleet, parameters, run)
    return _Search(problem, parameters, run).steps()
