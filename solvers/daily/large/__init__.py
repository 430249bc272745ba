"""The kernels of `auto` once more, compiled for a `LegTable` in place of matrices."""
