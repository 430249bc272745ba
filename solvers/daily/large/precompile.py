"""Calls the kernels of `auto` once, on a toy problem with tables of legs."""

from dataclasses import replace

import numpy as np

from solvers.daily.precompile import anneal, time, toy
from solvers.leg_table import straight_legs

_LEGS = straight_legs(np.eye(2))
_TOY = replace(toy(), distance=_LEGS, time=_LEGS, pace=0.0)
PRECOMPILE_STAGES = (lambda: _LEGS[0, 0], lambda: time(_TOY), lambda: anneal(_TOY))
