"""Every algorithm of every mode. Reading this loads no compiler; `load` does."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from solvers.daily.parameters import HacParameters
from solvers.fleet.bees.parameters import IabcParameters, ShuttleBcoParameters
from solvers.fleet.firefly.parameters import FireflyParameters
from solvers.fleet.mip.parameters import ProgramParameters
from solvers.jit.warm_up import PACKAGES
from solvers.parameters import Parameters
from solvers.pools.parameters import AutoParameters, BcoParameters, ExactParameters
from solvers.run import Run
from solvers.steps import SearchRefusedError, Steps


@dataclass(frozen=True)
class Algorithm:
    """`module` has a `search(problem, parameters, run)`. `swarm` names its individuals.

    One with `parts` has no module: the planner runs `auto` of those modes in turn.
    """

    mode: str
    name: str
    title: str
    summary: str
    module: str
    parameters: type[Parameters] = Parameters
    swarm: str = ""
    chooses_stops: bool = False
    parts: tuple[str, ...] = ()

    @property
    def endless(self) -> bool:
        """Whether it needs a budget."""
        return self.name == "auto"

    @property
    def packages(self) -> tuple[str, ...]:
        """Those whose kernels it runs."""
        if self.parts:
            parts = (find_algorithm(part, "auto") for part in self.parts)
            return tuple(package for part in parts for package in part.packages)
        family, own = self.module.split(".")[1:3]
        wanted = [family, f"{family}.{own}", *["fleet.stops"] * self.chooses_stops]
        return tuple(each for each in wanted if each in PACKAGES)

    @property
    def packages_for_leg_tables(self) -> tuple[str, ...]:
        """Those that it also runs if a problem has a `LegTable`. None, if it cannot read one."""
        families = (each for each in self.packages if "." not in each and self.name == "auto")
        return tuple(f"{family}.large" for family in families)

    def load(self) -> Callable[[Any, Any, Run], Steps]:
        search: Callable[[Any, Any, Run], Steps] = import_module(self.module).search
        return search


_AUTO = "auto", "Automatic (recommended)"
_OURS = "Our best search. It takes a few neighbours out of the plan and puts them back better."
_PUBLISHED = "A published method, to watch and compare: "
_EXACT = "Goes on until the best plan is proven, however long that takes. For smaller groups."

ALGORITHMS = (
    Algorithm(
        "pools",
        *_AUTO,
        "Our best search. It stops early when it has proven that no better plan exists.",
        "solvers.pools.auto.search",
        AutoParameters,
    ),
    Algorithm(
        "pools",
        "bco",
        "Bee colony",
        f"{_PUBLISHED}bees build one pool at a time and copy the best.",
        "solvers.pools.bco.search",
        BcoParameters,
        "bee",
    ),
    Algorithm("pools", "exact", "Exact", _EXACT, "solvers.pools.exact.search", ExactParameters),
    Algorithm("daily", *_AUTO, _OURS, "solvers.daily.auto.search"),
    Algorithm(
        "daily",
        "hac",
        "Hybrid ant colony",
        f"{_PUBLISHED}ants fill each car with the riders that it has come to prefer.",
        "solvers.daily.hac.search",
        HacParameters,
        "ant",
    ),
    Algorithm("shuttle", *_AUTO, _OURS, "solvers.fleet.auto.search", chooses_stops=True),
    Algorithm(
        "shuttle",
        "bco",
        "Bee colony",
        f"{_PUBLISHED}three kinds of bee rebuild a few routes each, and copy the best.",
        "solvers.fleet.bees.bco",
        ShuttleBcoParameters,
        "bee",
    ),
    Algorithm(
        "shuttle",
        "iabc",
        "Improved artificial bee colony",
        f"{_PUBLISHED}onlookers follow leaders, scouts explore, and a sweep undoes crossings.",
        "solvers.fleet.bees.iabc",
        IabcParameters,
        "bee",
    ),
    Algorithm("dial-a-ride", *_AUTO, _OURS, "solvers.fleet.auto.search"),
    Algorithm(
        "dial-a-ride",
        "firefly",
        "Fireflies",
        f"{_PUBLISHED}each plan is a point, which flies toward brighter ones.",
        "solvers.fleet.firefly.search",
        FireflyParameters,
        "firefly",
    ),
    Algorithm(
        "dial-a-ride", "exact", "Exact", _EXACT, "solvers.fleet.mip.search", ProgramParameters
    ),
    Algorithm(
        "mix",
        *_AUTO,
        "Our best search. It tries buses and pools for different people, and keeps what saves.",
        "",
        parts=("shuttle", "pools"),
    ),
)


def algorithms_for(mode: str) -> list[Algorithm]:
    return [algorithm for algorithm in ALGORITHMS if algorithm.mode == mode]


def find_algorithm(mode: str, name: str) -> Algorithm:
    choices = {algorithm.name: algorithm for algorithm in algorithms_for(mode)}
    if name not in choices:
        raise SearchRefusedError(
            f"There is no algorithm “{name}” for {mode}. Choose from: {', '.join(choices)}."
        )
    return choices[name]
