"""A Lagrangian lower bound for sites that are too large for the linear program."""
