"""Shares one run's budget among the many searches that a mix is made of."""

import math

from solvers.run import Run

_ITERATIONS_A_SECOND = 30  # about what the searches manage


class _Turn(Run):
    """It keeps the whole run's clock, which stands still during a pause."""

    def __init__(self, whole: Run, seconds: float | None, iterations: int | None, seed: int):
        super().__init__(seconds, iterations, seed, whole.threads, wants_bound=False)
        self._whole, self._began = whole, whole.elapsed()

    def elapsed(self) -> float:
        return self._whole.elapsed() - self._began

    @property
    def overrun(self) -> float:
        return self._whole.overrun


class Budget:
    def __init__(self, run: Run) -> None:
        self.run = run
        self.iteration = 0
        self._turns = 0

    @property
    def left(self) -> float:
        """The share that is not spent."""
        return 1 - self.run.progress(self.iteration)

    def share_of(self, seconds: float) -> float:
        """The share of the budget that this much work takes."""
        run = self.run
        return seconds / (run.seconds or (run.iterations or 1) / _ITERATIONS_A_SECOND)

    def turn(self, share: float) -> Run:
        """However little is left, it is enough to build a plan."""
        run, share = self.run, min(share, self.left)
        self._turns += 1
        return _Turn(
            run,
            run.seconds and max(run.seconds * share, 1e-6),
            run.iterations and max(math.ceil(run.iterations * share), 1),
            run.seed + self._turns - 1,
        )
