"""Gets the kernels compiled and loaded, so that no search pays for it."""

import logging
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed, wait
from contextlib import closing, suppress
from functools import cache, partial
from importlib import import_module

from solvers.child_process import ChildEndedError, ChildProcess
from solvers.jit.cache import cache_folder

ROUTING = "roads"
# Each is compiled as a unit, so that nobody waits for an algorithm that they do not use.
PACKAGES = (
    "pools",
    "fleet",
    "daily",
    ROUTING,
    "fleet.bees",
    "fleet.firefly",
    "fleet.stops",
    "daily.hac",
    # These come last, as they add to their families' files, which two must not write at once.
    "pools.large",
    "fleet.large",
    "daily.large",
)
_STAGES = 5
_PATIENCE = 0.05
# Hears of each package that has to be compiled, whoever asked for it.
compilations = logging.getLogger(__name__)


def _module_of(package: str) -> str:
    """The one that calls each of the package's kernels, and so imports them all."""
    return f"solvers.{package}.precompile"


def _stages(package: str) -> Sequence[Callable[[], object]]:
    return tuple(import_module(_module_of(package)).PRECOMPILE_STAGES)


def _precompile(package: str, stage: int) -> None:
    for call in _stages(package)[stage::_STAGES]:
        call()


@cache
def _load(package: str) -> None:
    for call in _stages(package):
        call()


def warm_up(packages: Sequence[str] = PACKAGES) -> Generator[float, None, None]:
    """Yields the share done while compiling, which it does once per installation."""
    for done, package in enumerate(packages):
        with closing(_compile(package)) as shares:
            yield from ((done + share) / len(packages) for share in shares)
        _load(package)


def compile_everything(progress: Callable[[float], object] = lambda share: None) -> None:
    """For setting up: two packages at a time."""
    with ThreadPoolExecutor(2) as threads:
        jobs = [threads.submit(list, _compile(package)) for package in PACKAGES]
        for done, job in enumerate(as_completed(jobs), 1):
            job.result()
            progress(done / len(jobs))


def _compile(package: str) -> Generator[float, None, None]:
    """In another process, where it cannot freeze a window and can be abandoned."""
    compiled = cache_folder(_module_of(package)) / "complete"
    if not compiled.exists():
        compilations.info("Compiling the search (%s).", package)
        with (
            closing(ChildProcess()) as child,
            ThreadPoolExecutor(1) as thread,
            suppress(ChildEndedError, OSError),  # it is then compiled here instead
        ):
            try:
                for stage in range(_STAGES):
                    job = thread.submit(child.run, partial(_precompile, package, stage))
                    while not wait([job], _PATIENCE).done:
                        yield stage / _STAGES
                    job.result()
                compiled.touch()
            finally:
                child.kill()
