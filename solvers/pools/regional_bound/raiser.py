"""Finds time for the bounds of large sites. They never touch the plan."""

import itertools
import threading
import time
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Self

from solvers.pools.incumbent import Incumbent
from solvers.pools.regional_bound.ascent import raise_bound
from solvers.run import Run

_SMALL_SITE = 500  # up to here column generation is about as quick
_MOST_OF_THE_TIME = 0.12  # of all threads' time
_PIECES_AN_ITERATION = 2


class BoundRaiser:
    """Takes the sites one after another, unless `bound_up_to` is zero.

    Against the clock it has a thread of its own, which also fills the moments when annealers wait
    for each other. A repeatable run does a fixed amount after each iteration.
    """

    def __init__(self, incumbent: Incumbent, run: Run, bound_up_to: int) -> None:
        self._run = run
        wanted = run.wants_bound and bound_up_to > 0
        self._work = itertools.chain.from_iterable(
            raise_bound(incumbent, number)
            for number, site in enumerate(incumbent.sites)
            if wanted and len(site.people) > min(_SMALL_SITE, bound_up_to)
        )
        self._thread = ThreadPoolExecutor(1, "bound")
        self._job: Future[None] | None = None
        self._stopped = threading.Event()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stopped.set()
        self._thread.shutdown()

    def go_on(self) -> None:
        """To be called after each iteration, once there is a fair plan."""
        run = self._run
        if run.seconds is None:
            for _ in itertools.islice(self._work, _PIECES_AN_ITERATION):
                pass
        elif self._job is None:
            seconds = _MOST_OF_THE_TIME * run.seconds * run.threads
            self._job = self._thread.submit(self._work_for, seconds)
        elif self._job.done():
            self._job.result()  # so that an error is not lost

    def _work_for(self, seconds: float) -> None:
        deadline = time.thread_time() + seconds
        for _ in self._work:
            if self._stopped.is_set() or time.thread_time() > deadline:
                return
