"""The algorithms' parameters, apart from them so that reading these loads no compiler."""

from dataclasses import dataclass

from solvers.parameters import Parameters, PublishedParameters, parameter


@dataclass(frozen=True)
class AutoParameters(Parameters):
    bound_up_to: int = parameter(
        1200,
        0,
        5000,
        "Most people for a quality check",
        "Up to this many at one destination, some of the time goes on proving how near the plan "
        "is to the best possible. With more, the check is quicker and less exact. With zero, all "
        "the time goes on searching.",
    )


@dataclass(frozen=True)
class BcoParameters(PublishedParameters):
    iterations: int = parameter(
        1000, 1, 1_000_000, "Iterations", "How many whole plans the colony builds."
    )
    bees: int = parameter(0, 0, 100_000, "Bees", "Zero gives the paper's one bee per person.")


@dataclass(frozen=True)
class ExactParameters(Parameters):
    most_pools: int = parameter(
        200_000,
        1,
        100_000_000,
        "Most pools to weigh",
        "Refuse to start if the people of one destination can form more pools than this.",
    )
