"""Tells whether people are left out for want of room, or only for want of time."""

from collections import deque

from solvers.steps import Step

_PEOPLE_PER_ITERATION = 250  # an iteration of `auto` gets round about this many
_TELLING_GAIN = 0.005  # of those left out, in one round


class Shortfall:
    """Follows the steps of `auto`. A round is as many iterations as get round everyone."""

    def __init__(self, people: int) -> None:
        self._round = people // _PEOPLE_PER_ITERATION
        self._left_out: deque[tuple[int, int]] = deque()  # by iteration, since a round ago

    def note(self, step: Step) -> None:
        if step.best is None:
            return
        self._left_out.append((step.iteration, 0 if step.optimal else len(step.best.unserved)))
        while len(self._left_out) > 1 and self._left_out[1][0] <= step.iteration - self._round:
            self._left_out.popleft()

    @property
    def is_rough(self) -> bool:
        """Whether the plan has had less than two rounds, or is still serving more with each."""
        return self.is_shrinking or self._is_before_round(2)

    def _is_before_round(self, number: int) -> bool:
        return bool(self._left_out) and self._left_out[-1][0] < number * self._round

    @property
    def is_shrinking(self) -> bool:
        """Whether some are left out, and more searching is likely to serve more."""
        if not (self._left_out and (now := self._left_out[-1][1])):
            return False
        return self._is_before_round(1) or self._left_out[0][1] - now > _TELLING_GAIN * now
