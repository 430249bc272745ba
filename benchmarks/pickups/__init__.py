"""Pick-up and delivery, with the fewest vehicles first. `benchmarks.fleet` runs its tables."""
