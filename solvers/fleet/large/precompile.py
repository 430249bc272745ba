"""Calls the kernels of `auto` once, on a toy problem with tables of legs."""

from dataclasses import replace

import numpy as np

from solvers.fleet.precompile import construct, time, toy
from solvers.leg_table import straight_legs

_LEGS = straight_legs(np.eye(3))
_TOY = replace(toy(), distance=_LEGS, time=_LEGS)
PRECOMPILE_STAGES = (
    lambda: time(_TOY),
    lambda: construct(_TOY, anneal=False),
    lambda: construct(_TOY, anneal=True),
)
