"""Our own search: annealing on one core, bounds and set partitioning on another."""

import math
from concurrent.futures import ThreadPoolExecutor

from solvers.common.annealing import Cooling
from solvers.pools.auto.workers import Workers
from solvers.pools.column_generation.scheduler import SiteScheduler
from solvers.pools.incumbent import Incumbent
from solvers.pools.parameters import AutoParameters
from solvers.pools.problem import PoolProblem
from solvers.pools.regional_bound.raiser import BoundRaiser
from solvers.run import Run
from solvers.steps import Steps

# The moves in a cooling, for each person.
_FIRST_MOVES_EACH = 20
_MOVES_EACH = 200
# Temperatures, as multiples of the distance between neighbours. Coolings take the heats in turn.
_FIRST_HEAT = 0.15
_HEATS = (1.0, 2.5, 0.7, 1.5, 0.3)
_COLDEST = 0.02


def _next_cooling(workers: Workers, number: int, progress: float, recombining: bool) -> Cooling:
    """Short coolings give plans to recombine. Without recombination, one long one does better."""
    people = workers.current.problem.size
    if number == 0:
        heat = _FIRST_HEAT
        moves = float(_FIRST_MOVES_EACH * people)
    else:
        affordable = workers.moves * (1 - progress) / max(progress, 1e-9)
        heat = _HEATS[(number - 1) % len(_HEATS)] * min(1.0, 0.1 + affordable / people / 100)
        moves = _MOVES_EACH * people * 1.05**number if recombining else math.inf
    spacing = workers.spacing
    return Cooling(
        hottest=heat * spacing,
        coldest=_COLDEST * spacing,
        moves=moves,
        first_move=workers.moves,
        first_progress=progress,
    )


def search(problem: PoolProblem, parameters: AutoParameters, run: Run) -> Steps:
    incumbent = Incumbent(problem, run)
    with (
        ThreadPoolExecutor(run.threads, "annealer") as threads,
        SiteScheduler(incumbent, run, parameters.bound_up_to) as scheduler,
        BoundRaiser(incumbent, run, parameters.bound_up_to) as raiser,
    ):
        workers = Workers(problem, run.seed, run.threads, threads)
        for _ in workers.construct():
            yield incumbent.step(0, "construct")
        incumbent.offer(workers.current)
        yield incumbent.step(0, "construct")

        iteration = 0
        coolings = 0
        cooling = _next_cooling(workers, 0, run.progress(0), scheduler.busy)
        while not (incumbent.optimal or run.is_over(iteration)):
            proving = scheduler.busy and coolings > 0
            done = cooling.share_done(workers.moves, run.progress(iteration))
            cores = max(1, run.threads - 1) if proving else run.threads
            workers.advance(cooling.temperature(done), cores, incumbent.settled)
            best = incumbent.offer(workers.current)
            iteration += 1
            if done >= 1.0:
                scheduler.share(workers.current)
                coolings += 1
                # Going on from its own plan, not the best, keeps the plans to be recombined varied.
                if coolings % len(_HEATS) < 2:
                    workers.current = best
                cooling = _next_cooling(workers, coolings, run.progress(iteration), scheduler.busy)
            if coolings > 0:
                yield from scheduler.keeping_step(iteration - 1)
                scheduler.exchange()
                raiser.go_on()
            yield incumbent.step(iteration, "improve", workers.snapshot() if run.watch else None)
