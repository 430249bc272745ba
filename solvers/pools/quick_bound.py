"""A lower bound that takes no time, for before or instead of the linear program."""

import numpy as np

from solvers.pools.metric_closure import shortest_ways
from solvers.pools.site import Site

_MAX_FOR_SHORTCUTS = 5100  # people; with more, looking for them would hold up the first plan


class QuickBound:
    """A pool costs at least its farthest member's way to work.

    So with cars of k seats, a plan pays at least the longest way and every kth one after it.
    """

    def __init__(self, site: Site) -> None:
        is_quick = site.whole.metric or len(site.people) <= _MAX_FOR_SHORTCUTS
        ways = shortest_ways(site.whole, site.people) if is_quick else np.zeros(len(site.people))
        can_drive = site.whole.can_go_alone
        self._of_drivers = ways[can_drive[site.people]]
        self._of_others = np.sort(ways[~can_drive[site.people]])[::-1]
        self._seats = int(site.whole.largest_pool[site.people].max())

    def given(self, unserved: int) -> float:
        """For plans that leave out at most this many: at best, the farthest who cannot drive."""
        served = np.sort(np.append(self._of_drivers, self._of_others[unserved:]))
        return float(served[:: -self._seats].sum())
