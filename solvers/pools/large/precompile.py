"""Calls the kernels of `auto` once, on a toy problem with tables of legs."""

from dataclasses import replace

import numpy as np

from solvers.leg_table import straight_legs
from solvers.pools.precompile import anneal, route, toy

_LEGS = straight_legs(np.eye(3))
_TOY = replace(toy(), distance=_LEGS, time=_LEGS)
PRECOMPILE_STAGES = (lambda: _LEGS[0, 0], lambda: route(_TOY), lambda: anneal(_TOY))
