"""The budget, seed and clock of one search."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

# A search may overrun its seconds by ten, less what it takes to wind up.
_LONGEST_OVERRUN = 8.5
_ALL_BUT_DONE = 0.999


@dataclass
class Run:
    """The search ends at whichever limit comes first, or when it has nothing left to do.

    `watch` asks for each step's snapshot. It may change between steps, and never alters the result.
    While a search `needs_time` to serve everyone, a budget of only a few seconds does not end.
    """

    seconds: float | None = None
    iterations: int | None = None
    seed: int = 0
    threads: int = 1
    watch: bool = False
    wants_bound: bool = field(default=True, kw_only=True)  # not if only the plan is ever read
    needs_time: bool = field(default=False, init=False, repr=False)
    _started: float = field(default_factory=time.perf_counter, init=False, repr=False)

    @property
    def repeatable(self) -> bool:
        """Whether the result must not depend on the speed of the machine."""
        return self.seconds is None

    @property
    def overrun(self) -> float:
        """The share of the longest overrun that is spent. At 1, even a first plan must stop."""
        return 0.0 if self.seconds is None else (self.elapsed() - self.seconds) / _LONGEST_OVERRUN

    def start_clock(self) -> None:
        self._started = time.perf_counter()

    def elapsed(self) -> float:
        return time.perf_counter() - self._started

    @contextmanager
    def paused(self) -> Iterator[None]:
        began = time.perf_counter()
        try:
            yield
        finally:
            self._started += time.perf_counter() - began

    def progress(self, iteration: int) -> float:
        """The share of the budget that is spent, from 0 to 1."""
        by_clock = self.elapsed() / self.seconds if self.seconds is not None else 0.0
        if self.needs_time and self.elapsed() < _LONGEST_OVERRUN:
            by_clock = min(by_clock, _ALL_BUT_DONE)
        by_count = iteration / self.iterations if self.iterations is not None else 0.0
        return min(1.0, max(by_clock, by_count))

    def is_over(self, iteration: int) -> bool:
        return self.progress(iteration) >= 1.0
