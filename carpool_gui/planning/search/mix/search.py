"""Decides who rides a bus.

It opens with pools for all, buses for those whom they leave out, and what pays of buses for all.
It then tries offers, and polishes both parts, in turn.
"""

from collections.abc import Collection, Iterator, Sequence

from carpool_gui.model.mix import BUSES, POOLS
from carpool_gui.model.plan import Plan
from carpool_gui.planning.search.mix.budget import Budget
from carpool_gui.planning.search.mix.judging import Judge
from carpool_gui.planning.search.mix.mixture import Mixture, carried_by, no_plan, people_of
from carpool_gui.planning.search.mix.offers import Offer, Offers
from carpool_gui.planning.search.mix.part import Work
from carpool_gui.planning.search.mix.sharing import Sharing
from carpool_gui.planning.search.mix.starts import as_a_mix
from carpool_gui.planning.search.request import MAX_STEADINESS
from solvers.run import Run
from solvers.steps import Snapshot, Step, Steps

_OPENING_SHARE, _LAST_POLISH_SHARE = 0.12, 0.2
_TRIAL_SECONDS = 0.06
_FRUITLESS_ROUNDS = 8  # of offers, before the parts are polished
_PRUNINGS = 3


class MixSearch:
    """`starts` are plans for shuttles alone or pools alone. No step's mix is worse than they."""

    def __init__(self, sharing: Sharing, starts: Sequence[Plan], run: Run) -> None:
        self._sharing, self._budget = sharing, Budget(run)
        self._judge, self._offers = Judge(sharing), Offers(sharing, run.seed)
        mixes = {plan.mode: as_a_mix(plan, sharing) for plan in starts}
        self._starts = {mode: mixture for mode, mixture in mixes.items() if mixture}
        self._current: Mixture | None = None
        self._pooled: Mixture | None = None  # with a bus only for those who must ride one
        self._tried = set[Offer]()
        self._trial = self._budget.share_of(_TRIAL_SECONDS)
        # However long the budget is, a search that is stopped early must have a good plan.
        self._turn = min(_OPENING_SHARE, self._budget.share_of(1 + len(sharing.ids) / 500))

    def steps(self) -> Steps:
        budget, current = self._budget, None
        best = min(self._starts.values(), key=self._judge.standing, default=None)
        yardstick = [best] if best else []
        for _ in self._work():
            if self._current and self._current is not current:
                best = current = self._current
                if yardstick:
                    best = min(current, *yardstick, key=self._judge.standing)
            facts = best and {"buses": len(best.buses.routes), "riders": len(best.riders)}
            snapshot = Snapshot(facts=facts) if facts and budget.run.watch else None
            yield Step(budget.iteration, "share out", budget.run.elapsed(), best, snapshot=snapshot)

    @property
    def _mix(self) -> Mixture:
        assert self._current is not None
        return self._current

    def _keep_if_better(self, mixture: Mixture) -> bool:
        if is_better := self._current is None or self._judge.prefers(mixture, self._current):
            self._current = mixture
            self._offers.note(mixture)
            self._tried.clear()
        return is_better

    def _work(self) -> Iterator[None]:
        earlier, budget = self._sharing.buses.earlier, self._budget
        if earlier:
            yield from self._go_on_from(earlier.result.plan)
        else:
            yield from self._open()
        yield
        if earlier and earlier.steadiness >= MAX_STEADINESS:
            return
        share = self._turn
        while budget.left > 0:
            before = self._mix
            yield from self._try_offers()
            share *= 2
            left, allowed = budget.left, share if budget.left > 3 * share else budget.left
            yield from self._polish(allowed)
            yield
            if self._mix is before and left - budget.left < allowed / 2:
                return  # the parts' searches ended by themselves, with nothing more to find

    def _go_on_from(self, buses: Plan) -> Iterator[None]:
        sharing, budget = self._sharing, self._budget
        riders = people_of(carried_by(buses), sharing.ids)
        buses = yield from sharing.buses_for(riders, riders, budget, self._turn)
        mixture = yield from sharing.around(buses, no_plan(POOLS), budget, 2 * self._turn)
        self._keep_if_better(mixture)
        self._keep_if_better((yield from self._serving_all(mixture, 2 * self._turn)))

    def _open(self) -> Iterator[None]:
        sharing, budget, turn = self._sharing, self._budget, self._turn
        buses = yield from sharing.buses_for((), (), budget, turn / 3)
        pools = self._starts[POOLS].pools if POOLS in self._starts else no_plan(POOLS)
        pooled = yield from sharing.around(buses, pools, budget, 0.0)
        self._keep_if_better(pooled)
        if POOLS not in self._starts and budget.left > 0:
            self._keep_if_better((yield from sharing.repooled(pooled, budget, 2 * turn)))
        self._pooled = pooled = self._mix
        self._keep_if_better((yield from self._serving_all(pooled, turn / 2)))
        if BUSES in self._starts:
            buses = self._starts[BUSES].buses
        elif budget.left > 0:
            needy = sharing.needy(sharing.ids)
            buses = yield from sharing.buses_for(
                sharing.ids, needy, budget, turn, worth=self._offers.worth
            )
        self._keep_if_better((yield from sharing.around(buses, pooled.pools, budget, 0.0)))
        yield from self._prune(buses, pooled)

    def _prune(self, buses: Plan, pooled: Mixture) -> Iterator[None]:
        """Of buses for all, keeps what pays or is needed by those whom `pooled` leaves out."""
        sharing, budget = self._sharing, self._budget
        needy = frozenset(sharing.needy(pooled.left_out) | sharing.must_ride)
        for _ in range(_PRUNINGS):
            riders = people_of(carried_by(buses), sharing.ids)
            if not (budget.left > 0 and (leaving := self._offers.not_paying(buses, needy))):
                return
            buses = yield from sharing.buses_for(
                riders - leaving, needy, budget, self._trial, buses
            )
            if not buses.routes:
                return
            mixture = yield from sharing.around(buses, pooled.pools, budget, self._trial)
            self._keep_if_better((yield from self._serving_all(mixture, self._trial)))

    def _serving_all(self, mixture: Mixture, share: float) -> Work[Mixture]:
        """With as many more buses as it takes, of those that there are."""
        if not (lacking := self._sharing.needy(mixture.left_out) & self._sharing.may_ride):
            return mixture
        start = mixture.buses if mixture.riders else None
        return (yield from self._with_riders(mixture, mixture.riders | lacking, share, start))

    def _with_riders(
        self,
        mixture: Mixture,
        people: Collection[str],
        share: float,
        start: Plan | None,
        vehicles: Collection[str] | None = None,
    ) -> Work[Mixture]:
        sharing, budget = self._sharing, self._budget
        needy = sharing.needy(mixture.riders | mixture.left_out)
        buses = yield from sharing.buses_for(
            people, needy, budget, share, start, vehicles, self._offers.worth
        )
        # The fleet's search takes everyone that it can, even if that means another run.
        riders = people_of(carried_by(buses), sharing.ids)
        if leaving := self._offers.not_paying(buses, needy | sharing.must_ride) - mixture.riders:
            buses = yield from sharing.buses_for(
                riders - leaving, needy, budget, 0.0, buses, vehicles
            )
        return (yield from sharing.around(buses, mixture.pools, budget, self._trial))

    def _try_offers(self) -> Iterator[None]:
        budget, fruitless = self._budget, 0
        while fruitless < _FRUITLESS_ROUNDS:
            fruitless += 1
            mix = self._mix
            for offer in self._offers.for_mix(mix):
                if budget.left <= min(_LAST_POLISH_SHARE, 2 * self._turn):
                    return
                if offer not in self._tried:
                    self._tried.add(offer)
                    trial = yield from self._with_riders(
                        mix, offer.people, self._trial, mix.buses, offer.vehicles
                    )
                    if self._keep_if_better(trial):
                        fruitless = 0
                        break

    def _pool_more(self, pooled: Mixture, share: float) -> Iterator[None]:
        """A longer search may fit people into pools, and so spare a bus that ran for them."""
        again = yield from self._sharing.repooled(pooled, self._budget, share)
        if self._judge.prefers(again, pooled):
            self._pooled = again
        if len(again.left_out) < len(pooled.left_out):
            self._keep_if_better((yield from self._serving_all(again, self._trial)))

    def _polish(self, share: float) -> Iterator[None]:
        """The buses are also planned afresh, since only then are their stops chosen."""
        sharing, budget = self._sharing, self._budget
        if self._pooled and sharing.needy(self._pooled.left_out) & self._mix.riders:
            yield from self._pool_more(self._pooled, share / 4)
            share *= 3 / 4
        if self._mix.riders:
            for start in None, self._mix.buses:
                mix = self._mix
                people = mix.riders | sharing.needy(mix.left_out)
                self._keep_if_better((yield from self._with_riders(mix, people, share / 4, start)))
            share /= 2
        self._keep_if_better((yield from sharing.repooled(self._mix, budget, share)))
