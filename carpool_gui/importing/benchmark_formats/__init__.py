"""A reader for each kind of benchmark file. Each says what is wrong in a `ValueError`."""
