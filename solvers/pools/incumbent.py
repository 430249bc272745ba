"""How a search stands: its best plan, and what is proven about each site."""

import math
from typing import NamedTuple, Self

import numpy as np

from solvers.arrays import Flags, Floats
from solvers.pools.problem import PoolProblem
from solvers.pools.quick_bound import QuickBound
from solvers.pools.site import sites_of
from solvers.pools.solution import PoolSolution
from solvers.run import Run
from solvers.steps import Snapshot, Step


class Proof(NamedTuple):
    """No plan serves the site with fewer unserved, or with that many for less than `bound`."""

    fewest_unserved: int = 0
    bound: float = -math.inf
    complete: bool = False


class DualBound(NamedTuple):
    """What one set of duals proves about a site: a bound for each number of unserved."""

    bounds: Floats

    @classmethod
    def of(cls, with_everyone: float, duals: Floats) -> Self:
        """`duals` are those of the people who may be left out, which saves at most their dual."""
        savings = np.sort(duals.clip(min=0))[::-1]
        return cls(with_everyone - np.append(0.0, savings.cumsum()))

    def given(self, unserved: int) -> float:
        """For plans that leave out at most this many."""
        return float(self.bounds[min(unserved, len(self.bounds) - 1)])


class Incumbent:
    """The best plan so far, with a proof or a bound for each site."""

    def __init__(self, problem: PoolProblem, run: Run) -> None:
        self._run = run
        self.sites = sites_of(problem)
        self.proofs = [Proof()] * len(self.sites)
        self.dual_bounds: list[tuple[DualBound, ...]] = [()] * len(self.sites)
        self.best: PoolSolution | None = None
        self._quick = [QuickBound(site) for site in self.sites]
        self._site_of = np.unique(problem.people["destination"], return_inverse=True)[1]

    @property
    def optimal(self) -> bool:
        return all(proof.complete for proof in self.proofs)

    @property
    def settled(self) -> Flags:
        """The people whose site cannot be improved."""
        return np.array([proof.complete for proof in self.proofs])[self._site_of]

    def offer(self, plan: PoolSolution) -> PoolSolution:
        """Take this plan's pools at each site where they are better, and return the best plan."""
        self.best = self.best.merged_with(plan) if self.best else plan
        return self.best

    def step(self, iteration: int, phase: str, snapshot: Snapshot | None = None) -> Step:
        bound = self._bound(self.best) if self.best else None
        return Step(iteration, phase, self._run.elapsed(), self.best, bound, self.optimal, snapshot)

    def _bound(self, best: PoolSolution) -> float:
        if self.optimal:
            return best.cost
        # One site may leave out more people, and so cost less, if another can leave out fewer.
        spare = len(best.unserved) - sum(proof.fewest_unserved for proof in self.proofs)
        total = 0.0
        for proof, quick, others in zip(self.proofs, self._quick, self.dual_bounds, strict=True):
            unserved = proof.fewest_unserved + spare
            bound = max([quick.given(unserved), *(each.given(unserved) for each in others)])
            total += bound if spare else max(bound, proof.bound)
        return min(float(total), best.cost)
